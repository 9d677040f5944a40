package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Roots;
import dev.cdo2.market.BaseCorrelation;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Moves an index's base correlations to the strikes of a bespoke pool that correspond to them at
 * maturity. Both pools count only what survives: strikes and losses are measured from the loss so
 * far.
 */
final class BespokeCurve {
  private BespokeCurve() {}

  static BaseCurve map(
      BaseCurve curve, BaseCorrelation.Mapping mapping, SinglePool index, SinglePool bespoke) {
    int maturity = index.times.length - 1;
    double ofIndex = index.mean(maturity) - index.lost();
    double ofBespoke = bespoke.mean(maturity) - bespoke.lost();
    int[] live =
        IntStream.range(0, curve.strikes.length)
            .filter(i -> curve.strikes[i] * index.gross > index.lost())
            .toArray();
    // The quantile mapping moves laws, and leaves the curve alone.
    if (mapping == BaseCorrelation.Mapping.QUANTILE
        || ofIndex <= 0
        || ofBespoke <= 0
        || live.length == 0) {
      return curve;
    }
    double ratio = ofBespoke / ofIndex;
    double[] strikes = new double[live.length];
    for (int i = 0; i < strikes.length; i++) {
      double share = curve.strikes[live[i]];
      double strike = share * index.gross;
      double correlation = curve.correlations[live[i]];
      double mapped =
          switch (mapping) {
            case NORMALISED_STRIKE, QUANTILE -> bespoke.lost() + ratio * (strike - index.lost());
            case LOSS_RATIO -> {
              double call = ratio * index.call(strike, correlation, maturity);
              // Past the index's greatest loss, strikes correspond as shares of what survives.
              yield call == 0
                  ? bespoke.lost()
                      + Math.min(1, (strike - index.lost()) / index.surviving())
                          * bespoke.surviving()
                  : Roots.between(
                          k -> bespoke.call(k, correlation, maturity) - call,
                          bespoke.lost(),
                          bespoke.greatest,
                          1e-8 * bespoke.gross)
                      .orElse(bespoke.lost());
            }
          };
      strikes[i] = Math.max(mapped / bespoke.gross, i == 0 ? 0 : strikes[i - 1] + 1e-9);
    }
    return curve.through(
        strikes, Arrays.stream(live).mapToDouble(i -> curve.correlations[i]).toArray());
  }
}
