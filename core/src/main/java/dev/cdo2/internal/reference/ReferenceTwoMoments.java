package dev.cdo2.internal.reference;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;

/** A plain CDO's conditional loss as normal or inverse Gaussian: Li and Liang 3.3. */
final class ReferenceTwoMoments extends NodeByNode {
  private final boolean inverseGaussian;
  private final double[] mean = new double[1];
  private final double[][] variance = new double[1][1];

  ReferenceTwoMoments(ResolvedTrade payoff, FactorModel model, boolean inverseGaussian) {
    super(payoff, model);
    this.inverseGaussian = inverseGaussian;
  }

  @Override
  void condition() {
    poolMoments(mean, variance);
    for (int t = 0; t < payoff.tranches; t++) {
      trancheLoss[t] =
          call(payoff.poolStrike(payoff.attach[t]))
              - call(payoff.poolStrike(payoff.attach[t] + payoff.width[t]));
    }
  }

  private double call(double strike) {
    double m = mean[0];
    double s = Math.sqrt(variance[0][0]);
    // At strike 0 this is the equity correction: the normal law's negative losses are kept.
    if (strike == 0 || s == 0) {
      return Math.max(0, m - strike);
    }
    if (!inverseGaussian) {
      return (m - strike) * Normal.cdf((m - strike) / s) + s * Normal.density((m - strike) / s);
    }
    double d1 = (strike - m) * Math.sqrt(m / strike) / s;
    double d2 = (strike + m) * Math.sqrt(m / strike) / s;
    // exp(2 m^2 / s^2) N(-d2), which would overflow, is the density at d1 times Mills' ratio at d2.
    return (m - strike) * Normal.tail(d1) + (m + strike) * Normal.density(d1) * millsRatio(d2);
  }

  private static double millsRatio(double z) {
    return Math.sqrt(Math.PI / 2) * org.apache.commons.numbers.gamma.Erfcx.value(z / Math.sqrt(2));
  }
}
