package dev.cdo2.sweep;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** A distribution function, tabulated finely enough that straight lines serve. */
final class Table {
  private static final int HALF = 3000;
  private static final double STEP = 0.002;

  static final Table NORMAL = new Table(NormalDistribution.of(0, 1)::cumulativeProbability);

  /** Student's t law with {@link Copula#DEGREES} degrees of freedom. */
  static final Table STUDENT = new Table(TDistribution.of(Copula.DEGREES)::cumulativeProbability);

  private final double[] points =
      IntStream.rangeClosed(-HALF, HALF).mapToDouble(i -> Math.sinh(STEP * i)).toArray();
  private final double[] values;

  Table(DoubleUnaryOperator distribution) {
    values = Arrays.stream(points).map(distribution).toArray();
  }

  double at(double x) {
    return between(points, values, x);
  }

  double quantile(double probability) {
    return between(values, points, probability);
  }

  private static double between(double[] from, double[] to, double x) {
    int found = Arrays.binarySearch(from, x);
    int next = -found - 1;
    if (found >= 0 || next == 0 || next == from.length) {
      return to[found >= 0 ? found : Math.max(0, next - 1)];
    }
    return to[next - 1]
        + (to[next] - to[next - 1]) * (x - from[next - 1]) / (from[next] - from[next - 1]);
  }
}
