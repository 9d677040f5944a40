package dev.cdo2.internal.engine;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Seeds;
import java.util.stream.IntStream;

/**
 * Low-discrepancy normal points: multiples of the square roots of the primes, modulo 1 (Richtmyer's
 * sequence), under a random shift that makes every point exactly normal.
 */
final class NormalPoints {
  private final double[] stride;
  private double[] points = new double[0];

  NormalPoints(int dimensions) {
    stride =
        IntStream.iterate(2, n -> n + 1)
            .filter(n -> IntStream.range(2, n).noneMatch(d -> n % d == 0))
            .limit(dimensions)
            .mapToDouble(prime -> Math.sqrt(prime) % 1)
            .toArray();
  }

  /**
   * The points at {@code point * dimensions + dimension}, in an array that the next call reuses.
   */
  double[] draw(long seed, int count) {
    if (points.length < count * stride.length) {
      points = new double[count * stride.length];
    }
    for (int j = 0; j < stride.length; j++) {
      double shift = Seeds.uniform(Seeds.at(seed, j));
      for (int point = 0; point < count; point++) {
        // Folding the unit interval makes the integrand periodic, which such points need.
        double folded = Math.abs(2 * ((shift + point * stride[j]) % 1) - 1);
        points[point * stride.length + j] = Normal.quantile(Math.clamp(folded, 1e-16, 1 - 1e-16));
      }
    }
    return points;
  }
}
