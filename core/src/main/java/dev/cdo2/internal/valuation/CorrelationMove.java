package dev.cdo2.internal.valuation;

import dev.cdo2.market.Correlation;
import java.util.stream.IntStream;

/** How far a mixture or a skew has moved, as a move of every name's beta. It allocates nothing. */
final class CorrelationMove {
  /** By model; empty for a flat correlation, which shows in the betas themselves. */
  private final double[][] start;

  /** From the market as it stands. */
  CorrelationMove(Resolved deal) {
    start =
        deal.correlations.stream()
            .map(
                model ->
                    IntStream.range(0, model.start instanceof Correlation.Flat ? 0 : model.count())
                        .mapToDouble(model::loading)
                        .toArray())
            .toArray(double[][]::new);
  }

  /** On the market as any copy of the deal has it. */
  double on(Resolved deal) {
    double largest = 0;
    for (int m = 0; m < start.length; m++) {
      for (int i = 0; i < start[m].length; i++) {
        largest = Math.max(largest, Math.abs(deal.correlations.get(m).loading(i) - start[m][i]));
      }
    }
    return largest;
  }
}
