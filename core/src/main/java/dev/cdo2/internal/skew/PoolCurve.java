package dev.cdo2.internal.skew;

import java.util.Arrays;
import java.util.List;

/**
 * A pool's base correlations: one curve, or a weighted mean of those that are mapped from several
 * indices.
 */
public final class PoolCurve {
  /** Their owner writes these, and then calls {@link #collect}. */
  final BaseCurve[] parts;

  final double[] weights;

  /** Of all the parts, as shares of the pool and never falling. One that is out of use is 0. */
  final double[] strikes;

  PoolCurve(List<BaseCurve> parts) {
    this.parts = parts.toArray(BaseCurve[]::new);
    weights = new double[this.parts.length];
    Arrays.fill(weights, 1.0 / weights.length);
    strikes = new double[parts.stream().mapToInt(part -> part.strikes.length).sum()];
    collect();
  }

  /** Becomes another that has parts of the same sizes; any other is ignored. */
  void take(PoolCurve other) {
    if (other.parts.length == parts.length && other.strikes.length == strikes.length) {
      Arrays.setAll(parts, p -> other.parts[p].copy());
      System.arraycopy(other.weights, 0, weights, 0, weights.length);
      collect();
    }
  }

  void collect() {
    int next = 0;
    for (int p = 0; p < parts.length; p++) {
      for (int i = 0; i < parts[p].strikes.length; i++, next++) {
        double strike = i < parts[p].count && weights[p] > 0 ? parts[p].strikes[i] : 0;
        int at = next;
        for (; at > 0 && strikes[at - 1] > strike; at--) {
          strikes[at] = strikes[at - 1];
        }
        strikes[at] = strike;
      }
    }
  }

  /** At a strike, as a share of the pool. */
  public double at(double strike) {
    double sum = 0;
    for (int p = 0; p < parts.length; p++) {
      sum += weights[p] * parts[p].at(strike);
    }
    return Math.min(1, sum);
  }

  /** Over the points. */
  double mean() {
    double sum = 0;
    for (int p = 0; p < parts.length; p++) {
      for (int i = 0; i < parts[p].count; i++) {
        sum += weights[p] * parts[p].correlations[i] / parts[p].count;
      }
    }
    return sum;
  }
}
