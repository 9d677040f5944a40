package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A book: one market, and trades that are read only when they are wanted. Any thread may ask for
 * one.
 */
public final class BookFile {
  public final Market market;
  public final Labels names;
  public final List<String> warnings;
  public final List<String> ids;
  private final List<Json> trades;

  public BookFile(Path file) {
    Json root = DealReader.root(file).only("format", "market", "trades", "description");
    Findings findings = new Findings();
    MarketReader reader = new MarketReader(findings, true);
    Optional<Market> read = reader.read(DealReader.section(root.get("market")));
    findings.refuseIfAny();
    market = read.orElseThrow();
    names = reader.names;
    warnings = List.copyOf(findings.warnings);
    trades = root.get("trades").items();
    if (trades.isEmpty()) {
      throw root.get("trades").error("the book has no trades; add at least one");
    }
    Set<String> seen = new LinkedHashSet<>();
    for (Json item : trades) {
      String id =
          item.isText()
              ? item.text().replaceFirst("(?i)\\.json$", "")
              : item.only("id", "trade").get("id").text();
      if (!seen.add(id)) {
        throw item.error("trade \"" + id + "\" is repeated; give each trade an id of its own");
      }
    }
    ids = List.copyOf(seen);
  }

  /**
   * Reads a trade, which may be that of a deal file, and adds what deserves a second look to the
   * warnings.
   */
  public Trade trade(int position, List<String> tradeWarnings) {
    return DealReader.strictly(
        findings -> {
          Json item = trades.get(position);
          Json json = DealReader.section(item.isText() ? item : item.get("trade"));
          Optional<Trade> trade =
              new TradeReader(
                      findings, names, json.find("trade").map(DealReader::section).orElse(json))
                  .read(false);
          tradeWarnings.addAll(findings.warnings);
          return trade;
        });
  }

  /** Opens every file that the trades refer to. A trade's errors are left to {@link #trade}. */
  public void openTradeFiles() {
    IntStream.range(0, ids.size())
        .forEach(position -> new Findings().attempt(() -> trade(position, new ArrayList<>())));
  }
}
