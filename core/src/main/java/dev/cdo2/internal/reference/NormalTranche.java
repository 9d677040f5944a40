package dev.cdo2.internal.reference;

import dev.cdo2.internal.math.BivariateNormal;
import dev.cdo2.internal.math.Normal;

/** Moments of a tranche of a normal loss: Kreinin (2007), section 4. */
final class NormalTranche {
  /** Standardised strikes beyond this change nothing in double precision, and would overflow. */
  private static final double FURTHEST = 12;

  private NormalTranche() {}

  /** E[min(max(L - attach, 0), detach - attach)] for a normal L. */
  static double mean(double mean, double deviation, double attach, double detach) {
    if (deviation == 0) {
      return Math.clamp(mean - attach, 0, detach - attach);
    }
    if (2 * mean > attach + detach) {
      // What is left is a tranche of -L. Small numbers are subtracted instead of large ones.
      return detach - attach - mean(-mean, deviation, -detach, -attach);
    }
    return deviation * (call((attach - mean) / deviation) - call((detach - mean) / deviation));
  }

  /**
   * The covariance of tranches [a1, b1] and [a2, b2] of two standard normal losses with correlation
   * rho: Kreinin 4.13. With one tranche twice and rho 1 it is the variance of his lemma 1.
   */
  static double covariance(double a1, double b1, double a2, double b2, double rho) {
    // The four terms cancel least in the upper tail, so a tranche below the mean is mirrored.
    if (a1 + b1 < 0) {
      return -covariance(-b1, -a1, a2, b2, -rho);
    }
    if (a2 + b2 < 0) {
      return -covariance(a1, b1, -b2, -a2, -rho);
    }
    if (rho == 0 || a1 >= FURTHEST || a2 >= FURTHEST) {
      return 0;
    }
    return corner(a1, a2, rho) - corner(a1, b2, rho) - corner(b1, a2, rho) + corner(b1, b2, rho);
  }

  /** Cov((X - z1)+, (Y - z2)+). */
  private static double corner(double strike1, double strike2, double rho) {
    double z1 = Math.clamp(strike1, -FURTHEST, FURTHEST);
    double z2 = Math.clamp(strike2, -FURTHEST, FURTHEST);
    if (rho < 0) {
      // (Y - z)+ = Y - z + (-Y + z)+, and Cov((X - z1)+, Y) = rho P(X > z1).
      return rho * Normal.tail(z1) + corner(z1, -z2, -rho);
    }
    return product(z1, z2, rho) - call(z1) * call(z2);
  }

  /** E[(Z - z)+] for a standard normal Z. */
  private static double call(double z) {
    return z > 40 ? 0 : Normal.density(z) - z * Normal.tail(z);
  }

  /** G(z1, z2, rho) = E[(X - z1)+ (Y - z2)+], for rho from 0 to 1. */
  private static double product(double z1, double z2, double rho) {
    if (rho >= 1) {
      double larger = Math.max(z1, z2);
      return (1 + z1 * z2) * Normal.tail(larger) - Math.min(z1, z2) * Normal.density(larger);
    }
    double s = Math.sqrt((1 - rho) * (1 + rho));
    // (rho z1 - z2) / s and its mirror, arranged to keep their digits when rho is nearly 1.
    double given1 = (z1 - z2 - (1 - rho) * z1) / s;
    double given2 = (z2 - z1 - (1 - rho) * z2) / s;
    return s * Normal.density(z1) * Normal.density(given1)
        - z1 * Normal.density(z2) * Normal.cdf(given2)
        - z2 * Normal.density(z1) * Normal.cdf(given1)
        + (z1 * z2 + rho) * BivariateNormal.upperOrthant(z1, z2, rho);
  }
}
