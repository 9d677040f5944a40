package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.text.Inputs;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A book: one market, and trades that are read only when they are wanted. Any thread may ask for
 * one.
 */
public final class BookFile {
  public final Market market;
  public final Names names;
  public final List<String> warnings;
  public final List<String> ids;
  private final List<Json> trades;
  private final Optional<LocalDate> today;
  private final Optional<IndexReader> index;

  public BookFile(Path file) {
    Json root = DealReader.root(file).only("format", "market", "trades", "description");
    Findings findings = new Findings();
    MarketReader reader = new MarketReader(findings, true);
    Json marketJson = DealReader.section(root.get("market"));
    Optional<Market> read = reader.read(marketJson);
    findings.refuseIfAny();
    names = reader.names;
    today = read.flatMap(Market::valuationDate);
    trades = root.get("trades").items();
    if (trades.isEmpty()) {
      throw root.get("trades").error("the book has no trades; add at least one");
    }
    ids = ids(trades, findings);
    index = IndexReader.of(marketJson);
    market =
        index
            .map(
                level ->
                    level.adjust(read.orElseThrow(), reader.names, this::soundTrades, findings))
            .orElseGet(read::orElseThrow);
    findings.refuseIfAny();
    names.warnOfBrokenRows(
        findings, "this row is left out, and so is any trade that holds its name");
    warnings = List.copyOf(findings.warnings);
  }

  private static List<String> ids(List<Json> trades, Findings findings) {
    Labels ids = new Labels("trade");
    Labels files = new Labels("file");
    for (Json item : trades) {
      String id =
          item.isText()
              ? item.text().replaceFirst("(?i)\\.json$", "")
              : item.only("id", "trade").get("id").text();
      if (ids.add(id, item).isPresent()) {
        throw item.error("trade \"" + id + "\" is repeated; give each trade an id of its own");
      }
      if (item.isText()) {
        files
            .add(Inputs.key(item.asPath()), item)
            .ifPresent(
                first ->
                    findings.warn(
                        item.where()
                            + ": this is the file of "
                            + first.where()
                            + " again, so its trade counts twice"));
      }
    }
    ids.warnOfLookalikes(findings);
    return List.copyOf(ids.all());
  }

  /**
   * Reads a trade, which may be that of a deal file, and adds what deserves a second look to the
   * warnings.
   */
  public Trade trade(int position, List<String> tradeWarnings) {
    return DealReader.strictly(
        findings -> {
          Optional<Trade> trade = read(position, findings);
          trade.ifPresent(
              held -> index.ifPresent(level -> level.warnIfWiderThan(held, market, findings)));
          tradeWarnings.addAll(findings.warnings);
          return trade;
        });
  }

  private Optional<Trade> read(int position, Findings findings) {
    Json item = trades.get(position);
    Json json = DealReader.section(item.isText() ? item : item.get("trade"));
    Json terms =
        json.find("trade").isPresent()
            ? DealReader.section(json.only(DealReader.DEAL_KEYS).get("trade"))
            : json;
    return new TradeReader(findings, names, today, terms).read(false);
  }

  private Stream<Trade> soundTrades() {
    return IntStream.range(0, trades.size())
        .mapToObj(
            position ->
                new Findings().read(() -> read(position, new Findings())).flatMap(read -> read))
        .flatMap(Optional::stream);
  }

  /** Opens every file that the trades refer to. A trade's errors are left to {@link #trade}. */
  public void openTradeFiles() {
    soundTrades().forEach(_ -> {});
  }
}
