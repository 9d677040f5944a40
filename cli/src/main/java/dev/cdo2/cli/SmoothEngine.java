package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.Correlation;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where {@code auto} simulates, differences between prices may still come from {@code convolution},
 * which has no noise.
 */
final class SmoothEngine {
  private SmoothEngine() {}

  /**
   * The engine for differences from a price: convolution if {@code auto} simulated and it can price
   * the deal, and otherwise the price's own.
   */
  static Engine beside(Result price, Deal deal, DealOptions options, Engine asked) {
    Correlation model = deal.market().correlation();
    if (asked != Engine.AUTO
        || price.engine() != Engine.MC
        || model instanceof Correlation.Sectors
        || model instanceof Correlation.Factors) {
      return price.engine();
    }
    try (Pricer _ = options.builder(deal, Engine.CONVOLUTION).build()) {
      return Engine.CONVOLUTION;
    } catch (InvalidInputException refused) {
      return Engine.MC;
    }
  }

  /**
   * Says so if differences came from another engine than the price, with the gap between the two.
   */
  static List<String> warnings(String what, Result price, Result other) {
    double gap =
        IntStream.range(0, price.trancheCount())
            .mapToDouble(
                t ->
                    Math.abs(other.parSpreadBp(t) - price.parSpreadBp(t))
                        / Math.max(1, Math.abs(price.parSpreadBp(t))))
            .max()
            .orElseThrow();
    return price.engine() == other.engine()
        ? List.of()
        : List.of(
            "the values are simulated, and "
                + what
                + " from "
                + other.engine()
                + ", whose spreads are up to "
                + TextTable.fixed(100 * gap, 1)
                + "% from them; give --engine mc to simulate both");
  }
}
