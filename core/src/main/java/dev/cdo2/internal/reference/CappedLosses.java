package dev.cdo2.internal.reference;

import static dev.cdo2.internal.lattice.ConvolutionPlan.TINY;

import dev.cdo2.internal.lattice.PoolPlan;
import dev.cdo2.internal.math.Normal;

/** A pool's E[min(L, strike)] given the factor, as its {@link PoolPlan} says. */
final class CappedLosses {
  private final PoolPlan plan;
  private final double[] counts;
  private double mean;
  private double variance;
  private double third;

  /** The mean and variance of the count of steps, and its covariance with the loss. */
  private double countMean;

  private double countVariance;
  private double covariance;

  /**
   * From each name's default probability and loss, and the law of the count of steps as far as it
   * matters.
   */
  CappedLosses(PoolPlan plan, double[] probability, double[] loss, double[] counts) {
    this.plan = plan;
    this.counts = counts;
    countMean = plan.shortSteps;
    for (int i = 0; i < plan.names.length; i++) {
      double p = probability[plan.names[i]];
      double w = plan.shares[i] * loss[plan.names[i]] / plan.step;
      int k = plan.steps[i];
      mean += w * p;
      variance += w * w * p * (1 - p);
      third += w * w * w * p * (1 - p) * (1 - 2 * p);
      countMean += k * p;
      countVariance += p * (1 - p) * k * k;
      covariance += w * k * p * (1 - p);
    }
  }

  double at(double strike) {
    double inSteps = strike / plan.step;
    return plan.step
        * (plan.byCumulants
            ? byCumulants(inSteps)
            : plan.passes(strike) ? inSteps : plan.reaches(strike) ? byCounts(inSteps) : mean);
  }

  private double byCounts(double strike) {
    double slope = (covariance + TINY * mean) / (countVariance + TINY * countMean + TINY * TINY);
    double left = Math.max(0, variance - slope * covariance) / (countMean + TINY);
    double put = 0;
    for (int n = 0; n < counts.length; n++) {
      double room = strike - mean - slope * (n - countMean);
      double halfWidth = Math.sqrt(6 * left + PoolPlan.LEAST_SPREAD) * Math.sqrt(Math.max(n, TINY));
      double inside = Math.max(0, halfWidth - Math.abs(room));
      put +=
          counts[n] * (Math.max(0, room) + inside * inside * inside / (6 * halfWidth * halfWidth));
    }
    return strike - put;
  }

  /**
   * The normal power law: the loss is a parabola in a normal Z, and y is the Z at which it meets
   * the strike.
   */
  private double byCumulants(double strike) {
    double deviation = Math.sqrt(variance + TINY);
    double bend =
        Math.clamp(
            third / (6 * deviation * deviation * deviation),
            -PoolPlan.MOST_BEND,
            PoolPlan.MOST_BEND);
    double scale = deviation / Math.sqrt(1 + 2 * bend * bend);
    double x = (strike - mean) / scale;
    double y = 2 * (x + bend) / (1 + Math.sqrt(Math.max(TINY, 1 + 4 * bend * (x + bend))));
    return mean - scale * (Normal.density(y) * (1 + bend * y) - x * Normal.tail(y));
  }
}
