package dev.cdo2.internal.reference;

import org.apache.commons.numbers.gamma.RegularizedBeta;

/** A tranche of a loss on [0, 1] that follows the beta law with a given mean and variance. */
final class BetaTranche {
  /** Past this a + b the law is normal to 1e-9 of its range, and the beta function slow. */
  private static final double NEARLY_NORMAL = 1e9;

  private BetaTranche() {}

  static double mean(double mean, double variance, double attach, double detach) {
    if (mean <= 0 || mean >= 1 || variance <= 0) {
      return Math.clamp(mean - attach, 0, detach - attach);
    }
    // A loss on [0, 1] cannot vary more than one that is all or nothing, where a + b is 0.
    double total = Math.max(1e-12, mean * (1 - mean) / variance - 1);
    if (total > NEARLY_NORMAL) {
      return NormalTranche.mean(mean, Math.sqrt(variance), attach, detach);
    }
    return call(mean, total, attach) - call(mean, total, detach);
  }

  /** E[(L - k)+] = mean P(Beta(a + 1, b) &gt; k) - k P(Beta(a, b) &gt; k). */
  private static double call(double mean, double total, double k) {
    if (k <= 0 || k >= 1) {
      return Math.max(0, mean - k);
    }
    double a = Math.max(1e-200, mean * total);
    double b = (1 - mean) * total;
    return mean * RegularizedBeta.complement(k, a + 1, b) - k * RegularizedBeta.complement(k, a, b);
  }
}
