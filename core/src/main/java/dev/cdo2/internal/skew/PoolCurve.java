package dev.cdo2.internal.skew;

import java.util.Arrays;
import java.util.List;

/**
 * A pool's base correlations: one curve, or a weighted mean of those that are mapped from several
 * indices.
 */
public final class PoolCurve {
  /** Their owner writes these. */
  final BaseCurve[] parts;

  final double[] weights;

  /** How many points the parts have room for. They are numbered part by part. */
  final int capacity;

  PoolCurve(List<BaseCurve> parts) {
    this.parts = parts.toArray(BaseCurve[]::new);
    weights = new double[this.parts.length];
    Arrays.fill(weights, 1.0 / weights.length);
    capacity = parts.stream().mapToInt(part -> part.strikes.length).sum();
  }

  /** Becomes another that has parts of the same sizes; any other is ignored. */
  void take(PoolCurve other) {
    if (other.parts.length == parts.length && other.capacity == capacity) {
      Arrays.setAll(parts, p -> other.parts[p].copy());
      System.arraycopy(other.weights, 0, weights, 0, weights.length);
    }
  }

  /** A point's strike, as a share of the pool; 0 if it is out of use. */
  double strike(int point) {
    int p = partOf(point);
    int i = inPart(point);
    return i < parts[p].count && weights[p] > 0 ? parts[p].strikes[i] : 0;
  }

  int partOf(int point) {
    int p = 0;
    for (int rest = point; rest >= parts[p].strikes.length; p++) {
      rest -= parts[p].strikes.length;
    }
    return p;
  }

  /** A point's position in its part. */
  int inPart(int point) {
    int i = point;
    for (int p = partOf(point) - 1; p >= 0; p--) {
      i -= parts[p].strikes.length;
    }
    return i;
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
