package dev.cdo2.io.read;

import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.text.Inputs;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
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
  private final MarketReader reader;
  private final Json marketJson;

  /** Empty if the market is written in the book. */
  private final String marketFile;

  /**
   * Whether a file is a book, and not a deal. A pipe can be read only once, so it is taken for a
   * deal.
   */
  public static boolean isBook(Path file) {
    return (!Files.exists(file) || Files.isRegularFile(file))
        && new Findings().read(() -> Json.read(file).find("trades").isPresent()).orElse(false);
  }

  public BookFile(Path file) {
    this(file, Optional.empty());
  }

  /**
   * A book's trades on the market of another file, if one is given: a market, or a deal or a book
   * that holds one.
   */
  public BookFile(Path file, Optional<Path> otherMarket) {
    Json root = DealReader.root(file).only("format", "market", "trades", "description");
    Findings findings = new Findings();
    reader = new MarketReader(findings, true);
    marketJson =
        otherMarket
            .map(DealReader::root)
            .map(DealReader::marketIn)
            .orElseGet(() -> DealReader.section(root.get("market")));
    Optional<Market> read = reader.read(marketJson);
    findings.refuseIfAny();
    names = reader.names;
    today = read.flatMap(Market::valuationDate);
    trades = root.get("trades").items();
    if (trades.isEmpty()) {
      throw root.get("trades").error("the book has no trades; add at least one");
    }
    ids = ids(trades, findings);

    marketFile = root.get("market").isText() ? Inputs.key(root.get("market").asPath()) : "";
    market = reader.withIndices(marketJson, read.orElseThrow(), this::soundTrades);
    findings.refuseIfAny();
    if (IndexReader.of(marketJson).filter(IndexReader::takesAnyLabel).isPresent()) {
      root.get("trades")
          .check(
              () ->
                  Marks.oneLabel(
                      IntStream.range(0, trades.size())
                          .mapToObj(
                              position ->
                                  new Findings()
                                      .read(
                                          () ->
                                              terms(entry(position))
                                                  .get("cds")
                                                  .get("index")
                                                  .text()))
                          .flatMap(Optional::stream)));
    }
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
                        Warning.TRADE_REPEATED,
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
    return trade(() -> entry(position), today, tradeWarnings);
  }

  /** Every trade, by id and in order, for a caller that has no use for their warnings. */
  public Map<String, Trade> trades() {
    Map<String, Trade> all = new LinkedHashMap<>();
    ids.forEach(id -> all.put(id, trade(all.size(), new ArrayList<>())));
    return all;
  }

  /** As {@link #trade(int, List)}, for a file that the book does not list, on some day. */
  public Trade trade(Path file, Optional<LocalDate> day, List<String> tradeWarnings) {
    return trade(() -> DealReader.root(file), day, tradeWarnings);
  }

  private Trade trade(Supplier<Json> source, Optional<LocalDate> day, List<String> tradeWarnings) {
    return DealReader.strictly(
        findings -> {
          Json entry = source.get();
          Optional<Trade> trade =
              new TradeReader(findings, names, day, terms(entry))
                  .read(false)
                  .map(held -> reader.matched(marketJson, market, terms(entry), held, findings));
          setAside(entry).ifPresent(words -> findings.warn(Warning.MARKET_SET_ASIDE, words));
          tradeWarnings.addAll(findings.warnings);
          return trade;
        });
  }

  /** A trade's terms, or the deal that holds them. */
  private Json entry(int position) {
    Json item = trades.get(position);
    return DealReader.section(item.isText() ? item : item.get("trade"));
  }

  private static Json terms(Json json) {
    return json.find("trade").isPresent()
        ? DealReader.section(json.only(DealReader.DEAL_KEYS).get("trade"))
        : json;
  }

  private Optional<Trade> read(int position, Findings findings) {
    return new TradeReader(findings, names, today, terms(entry(position))).read(false);
  }

  /** The warning for a deal that has a market of its own, other than the book's file. */
  private Optional<String> setAside(Json entry) {
    return entry
        .find("market")
        .filter(own -> !(own.isText() && Inputs.key(own.asPath()).equals(marketFile)))
        .map(
            own ->
                own.where()
                    + ": the deal's own market"
                    + new Findings()
                        .read(() -> DealReader.section(own).get("valuationDate").date())
                        .filter(day -> !today.equals(Optional.of(day)))
                        .map(day -> ", which is of " + day + ",")
                        .orElse("")
                    + " is set aside for the book's; to hold a tranche at its index's marks, give that index among the book's market.indices");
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
