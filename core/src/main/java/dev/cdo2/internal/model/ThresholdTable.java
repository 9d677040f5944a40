package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Normal;
import java.util.Arrays;

/**
 * The thresholds of a latent variable whose law has no closed form, by the normal score of their
 * probability, at one beta. Each knot is solved when it is first wanted, and a quintic joins them
 * to about 1e-7 of the probability.
 */
final class ThresholdTable {
  private static final int PER_UNIT = 16;
  private static final int POINTS = 6;

  /** A rarer event has the threshold of this score. */
  private static final double FURTHEST = 7.75;

  /** By point: 1 over the product of its distances from the others. */
  private static final double[] SCALES = {
    -1.0 / 120, 1.0 / 24, -1.0 / 12, 1.0 / 12, -1.0 / 24, 1.0 / 120
  };

  double beta = Double.NaN;

  private final Copula copula;

  /** By knot: the inverse hyperbolic sine of its threshold, or 0 until that is known. */
  private final double[] knots = new double[(int) (FURTHEST * PER_UNIT) + POINTS];

  ThresholdTable(Copula copula) {
    this.copula = copula;
  }

  /** The beta is not negative. Another than the last empties the table. */
  double at(double score, double wanted) {
    if (wanted != beta) {
      Arrays.fill(knots, 0);
      beta = wanted;
    }
    double position = Math.min(FURTHEST, Math.abs(score)) * PER_UNIT;
    int first = (int) position - POINTS / 2 + 1;
    double sum = 0;
    double product = 1;
    for (int i = 0; i < POINTS; i++) {
      double distance = position - first - i;
      sum =
          sum * distance
              + product * SCALES[i] * (first + i < 0 ? -knot(-first - i) : knot(first + i));
      product *= distance;
    }
    double growth = Math.exp(sum);
    return Math.copySign((growth - 1 / growth) / 2, score);
  }

  private double knot(int k) {
    if (k > 0 && knots[k] == 0) {
      double level =
          -copula.solve(
              Normal.tail((double) k / PER_UNIT),
              beta,
              Math.sqrt(Math.max(1e-24, 1 - beta * beta)));
      knots[k] = Math.log(level + Math.sqrt(level * level + 1));
    }
    return knots[k];
  }
}
