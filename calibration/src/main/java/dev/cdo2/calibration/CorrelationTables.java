package dev.cdo2.calibration;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A stack's table as a polynomial in the angle whose sine is beta, through Chebyshev points. A
 * mixture by portfolio is a sum of such tables, so a search can try one in microseconds.
 */
final class CorrelationTables {
  private static final int DEGREE = 48;

  private final double widest;
  private final double[] angles;
  private final double[][] tables;

  CorrelationTables(StackModel model, double highestCorrelation) {
    widest = Math.asin(Math.sqrt(highestCorrelation));
    angles =
        IntStream.rangeClosed(0, DEGREE)
            .mapToDouble(i -> widest * (1 - Math.cos(Math.PI * i / DEGREE)) / 2)
            .toArray();
    tables =
        Arrays.stream(angles)
            .mapToObj(angle -> model.table(Math.pow(Math.sin(angle), 2)))
            .toArray(double[][]::new);
  }

  /** The barycentric formula. A tiny offset makes it right on a point. */
  double[] at(double correlation) {
    double angle = Math.min(widest, Math.asin(Math.sqrt(correlation)));
    double[] terms =
        IntStream.rangeClosed(0, DEGREE)
            .mapToDouble(
                i ->
                    (i % 2 == 0 ? 1 : -1)
                        * (i % DEGREE == 0 ? 0.5 : 1)
                        / (angle - angles[i] + 1e-100))
            .toArray();
    double sum = Arrays.stream(terms).sum();
    double[] table = new double[tables[0].length];
    for (int i = 0; i <= DEGREE; i++) {
      double weight = terms[i] / sum;
      for (int at = 0; at < table.length; at++) {
        table[at] += weight * tables[i][at];
      }
    }
    return table;
  }
}
