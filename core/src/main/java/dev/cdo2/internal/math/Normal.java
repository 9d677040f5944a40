package dev.cdo2.internal.math;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal law in scalar code, to nearly full relative precision in both tails. */
public final class Normal {
  private static final double SQRT_2 = Math.sqrt(2);
  private static final double DENSITY_AT_0 = 1 / Math.sqrt(2 * Math.PI);

  private Normal() {}

  public static double density(double z) {
    return DENSITY_AT_0 * Math.exp(-0.5 * z * z);
  }

  /** P(Z &lt;= z). */
  public static double cdf(double z) {
    return tail(-z);
  }

  /** P(Z &gt; z). */
  public static double tail(double z) {
    return 0.5 * Erfc.value(z / SQRT_2);
  }

  /** The inverse of {@link #cdf}; infinite at 0 and 1. */
  public static double quantile(double p) {
    return -SQRT_2 * InverseErfc.value(2 * p);
  }
}
