package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Roots;
import dev.cdo2.market.BaseCorrelation;

/**
 * Moves an index's base correlations to the strikes of a bespoke pool that correspond to them at
 * maturity.
 */
final class BespokeCurve {
  private BespokeCurve() {}

  static BaseCurve map(
      BaseCurve curve, BaseCorrelation.Mapping mapping, SinglePool index, SinglePool bespoke) {
    int maturity = index.times.length - 1;
    if (index.mean(maturity) == 0 || bespoke.mean(maturity) == 0) {
      return curve;
    }
    double ratio = bespoke.mean(maturity) / index.mean(maturity);
    double[] strikes = new double[curve.strikes.length];
    for (int i = 0; i < strikes.length; i++) {
      double strike = curve.strikes[i] * index.gross;
      double correlation = curve.correlations[i];
      double mapped =
          switch (mapping) {
            case NORMALISED_STRIKE -> ratio * strike;
            case LOSS_RATIO -> {
              double call = ratio * index.call(strike, correlation, maturity);
              yield call == 0
                  ? curve.strikes[i] * bespoke.gross
                  : Roots.between(
                          k -> bespoke.call(k, correlation, maturity) - call,
                          0,
                          bespoke.greatest,
                          1e-8 * bespoke.gross)
                      .orElse(0);
            }
            case QUANTILE -> curve.strikes[i] * bespoke.gross;
          };
      strikes[i] = Math.max(mapped / bespoke.gross, i == 0 ? 0 : strikes[i - 1] + 1e-9);
    }
    return curve.movedTo(strikes);
  }
}
