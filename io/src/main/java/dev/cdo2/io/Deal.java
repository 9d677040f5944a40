package dev.cdo2.io;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A trade and its market, as read from a deal file.
 *
 * @param warnings what deserves a second look in the files
 */
public record Deal(Trade trade, Market market, List<String> warnings) {
  /** The version of the file format that this release writes. It reads every earlier one. */
  public static final int FORMAT = 1;

  /** Reads a deal file, or throws an {@link InvalidInputException} for its first problem. */
  public static Deal read(Path file) {
    Findings findings = new Findings();
    Optional<Deal> deal = read(file, findings);
    findings.refuseIfAny();
    return deal.orElseThrow();
  }

  /** Reads as much as it can, and leaves every problem in the findings. */
  public static Optional<Deal> read(Path file, Findings findings) {
    return findings
        .read(
            () -> {
              Json root = Json.read(file);
              root.find("format")
                  .filter(format -> format.integer() != FORMAT)
                  .ifPresent(
                      format -> {
                        throw format.error(
                            "this release reads format "
                                + FORMAT
                                + "; write that, or use a later release");
                      });
              root.only("format", "trade", "market", "$schema", "description");
              MarketReader marketReader = new MarketReader(findings);
              Optional<Market> market =
                  findings
                      .read(() -> marketReader.read(section(root, "market")))
                      .flatMap(read -> read);
              Optional<Trade> trade =
                  new TradeReader(findings, marketReader.names, section(root, "trade"))
                      .read(root.get("market").isObject());
              return market.flatMap(
                  m -> trade.map(t -> new Deal(t, m, List.copyOf(findings.warnings))));
            })
        .flatMap(deal -> deal);
  }

  /** A section, which may be the path of a file that holds it. */
  private static Json section(Json root, String key) {
    Json section = root.get(key);
    return section.isText() ? Json.read(section.asPath()) : section;
  }
}
