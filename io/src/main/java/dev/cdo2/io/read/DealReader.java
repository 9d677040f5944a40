package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads a deal file's two sections. */
public final class DealReader {
  /** The version of the file formats that this release writes. It reads every earlier one. */
  private static final int FORMAT = 1;

  static final String[] DEAL_KEYS = {"format", "trade", "market", "$schema", "description"};

  private DealReader() {}

  /** Reads a deal that is to be calibrated, and so needs no correlation yet. */
  public static DealFile withoutCorrelation(Path file) {
    return strictly(findings -> read(file, findings, false));
  }

  /** Runs a reader, and throws its first problem. */
  public static <T> T strictly(Function<Findings, Optional<T>> reader) {
    Findings findings = new Findings();
    Optional<T> read = reader.apply(findings);
    findings.refuseIfAny();
    return read.orElseThrow();
  }

  /** Reads as much as it can, and leaves every problem in the findings. */
  public static Optional<DealFile> read(Path file, Findings findings, boolean withCorrelation) {
    return findings.read(() -> deal(file, findings, withCorrelation)).flatMap(deal -> deal);
  }

  /** Reads a deal's trade on the market of another file: a market, or a deal that holds one. */
  public static DealFile onMarket(Path file, Path market) {
    Json other = root(market);
    return strictly(
        findings -> deal(root(file).only(DEAL_KEYS), () -> marketIn(other), findings, true));
  }

  /** The market that a file is, or holds. */
  static Json marketIn(Json root) {
    return root.find("market").map(DealReader::section).orElse(root);
  }

  private static Optional<DealFile> deal(Path file, Findings findings, boolean withCorrelation) {
    Json root = root(file);
    if (root.find("trades").isPresent()) {
      throw root.error("this is a book, and a deal is wanted here; give one trade with its market");
    }
    root.only(DEAL_KEYS);
    return deal(root, () -> section(root.get("market")), findings, withCorrelation);
  }

  private static Optional<DealFile> deal(
      Json root, Supplier<Json> marketSection, Findings findings, boolean withCorrelation) {
    MarketReader reader = new MarketReader(findings, withCorrelation);
    reader.names.notionals =
        new Findings()
            .read(
                () ->
                    Optional.of(section(root.get("trade")))
                        .filter(trade -> trade.find("children").isEmpty())
                        .flatMap(trade -> trade.find("notionals")))
            .flatMap(given -> given);
    Optional<Json> marketJson = findings.read(marketSection);
    Optional<Market> market =
        marketJson.flatMap(json -> findings.read(() -> reader.read(json))).flatMap(read -> read);
    Optional<Trade> trade =
        new TradeReader(
                findings,
                reader.names,
                market.flatMap(Market::valuationDate),
                section(root.get("trade")))
            .read(root.get("market").isObject());
    if (market.isEmpty() || trade.isEmpty()) {
      return Optional.empty();
    }
    Market whole = reader.withIndices(marketJson.orElseThrow(), market.get(), trade::stream);
    Optional<Trade> matched =
        findings.problems.isEmpty()
            ? findings.read(
                () ->
                    reader.matched(
                        marketJson.orElseThrow(),
                        whole,
                        section(root.get("trade")),
                        trade.get(),
                        findings))
            : Optional.empty();
    reader.names.warnOfBrokenRows(findings, "no pool holds this name, so its row is left out");
    return findings.problems.isEmpty()
        ? Optional.of(new DealFile(matched.orElseThrow(), whole, List.copyOf(findings.warnings)))
        : Optional.empty();
  }

  /** A file's top object, if it is of a format that this release reads. */
  static Json root(Path file) {
    Json root = Json.read(file);
    root.find("format")
        .filter(format -> format.integer() != FORMAT)
        .ifPresent(
            format -> {
              throw format.error(
                  "this release reads format " + FORMAT + "; write that, or use a later release");
            });
    return root;
  }

  /** A section, which may be the path of a file that holds it. */
  static Json section(Json section) {
    return section.isText() ? Json.read(section.asPath()) : section;
  }
}
