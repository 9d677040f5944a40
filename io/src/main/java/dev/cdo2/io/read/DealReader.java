package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Reads a deal file's two sections. */
public final class DealReader {
  /** The version of the file formats that this release writes. It reads every earlier one. */
  private static final int FORMAT = 1;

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
    return findings
        .read(
            () -> {
              Json root = root(file).only("format", "trade", "market", "$schema", "description");
              MarketReader marketReader = new MarketReader(findings, withCorrelation);
              Optional<Market> market =
                  findings
                      .read(() -> marketReader.read(section(root.get("market"))))
                      .flatMap(read -> read);
              Optional<Trade> trade =
                  new TradeReader(findings, marketReader.names, section(root.get("trade")))
                      .read(root.get("market").isObject());
              return market.flatMap(
                  m -> trade.map(t -> new DealFile(t, m, List.copyOf(findings.warnings))));
            })
        .flatMap(deal -> deal);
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
