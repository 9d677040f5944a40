package dev.cdo2.market;

import dev.cdo2.internal.input.Checks;

/**
 * The laws of the common factor and of each name's own risk: Student t scaled to variance 1, as in
 * Hull and White's double-t copula. Infinite degrees of freedom give the normal law.
 *
 * @param factorDegrees from 2.1 to 100, or infinite
 * @param nameDegrees from 2.1 to 100, or infinite
 */
public record Tails(double factorDegrees, double nameDegrees) {
  /** The Gaussian copula. */
  public static final Tails GAUSSIAN =
      new Tails(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Checks the ranges. */
  public Tails {
    for (double degrees : new double[] {factorDegrees, nameDegrees}) {
      if (degrees != Double.POSITIVE_INFINITY) {
        Checks.between(
            "the number of degrees of freedom", degrees, 2.1, 100, "leave it out for a normal law");
      }
    }
  }
}
