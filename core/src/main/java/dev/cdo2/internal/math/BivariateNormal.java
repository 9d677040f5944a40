package dev.cdo2.internal.math;

import java.util.Arrays;

/** Two standard normal variables with correlation rho. */
public final class BivariateNormal {
  private static final int ORDER = 16;
  private static final double[] NODES = Legendre.gaussNodes(ORDER);
  private static final double[] WEIGHTS =
      Arrays.stream(NODES).map(x -> Legendre.gaussWeight(ORDER, x)).toArray();

  private BivariateNormal() {}

  /**
   * P(X &gt; h, Y &gt; k), to about 1e-15.
   *
   * <p>The derivative in rho is the density, which is integrated from independence. With rho = cos
   * t the integrand is bounded, and its only sharp feature lies at t = 0, so the pieces halve in
   * length towards it.
   */
  public static double upperOrthant(double h, double k, double rho) {
    if (rho < 0) {
      return Normal.tail(h) - upperOrthant(h, -k, -rho);
    }
    if (rho >= 1) {
      return Normal.tail(Math.max(h, k));
    }
    double end = Math.acos(rho);
    double integral = 0;
    for (double high = Math.PI / 2; high > end; high /= 2) {
      double low = Math.max(end, high / 2);
      for (int i = 0; i < ORDER; i++) {
        double t = (high + low) / 2 + (high - low) / 2 * NODES[i];
        double sine = Math.sin(t);
        double exponent = (h - k) * (h - k) / (2 * sine * sine) + h * k / (1 + Math.cos(t));
        integral += (high - low) / 2 * WEIGHTS[i] * Math.exp(-exponent);
      }
    }
    return Normal.tail(h) * Normal.tail(k) + integral / (2 * Math.PI);
  }
}
