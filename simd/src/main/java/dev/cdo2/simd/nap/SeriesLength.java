package dev.cdo2.simd.nap;

import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/**
 * How many terms of Mehler's series a correlation needs. Past N terms, the squared coefficients add
 * up to less than 0.1 / N^1.5.
 */
final class SeriesLength {
  /** The series' error, as a share of the pools' deviations multiplied. */
  private static final double TRUNCATION = 4e-8;

  /**
   * The table has an entry for each value of a correlation's exponent and first seven bits, from
   * 2^-14 to 1.
   */
  private static final int UNREAD_BITS = 13;

  private static final int FIRST = entry(0x1p-14);
  private final byte[] table = new byte[entry(1) - FIRST + 1];

  SeriesLength(ResolvedTrade payoff) {
    // A child thinner than one name is small beside its pool's deviation, and needs more figures.
    double thinness =
        Arrays.stream(payoff.layers).mapToDouble(Layer::width).min().orElseThrow()
            / Arrays.stream(payoff.size).max().orElseThrow();
    double error = TRUNCATION * Math.clamp(thinness * thinness, 1e-3, 1);
    Arrays.fill(table, Byte.MAX_VALUE);
    for (int terms = ChildPairs.MOST_TERMS; terms >= 2; terms--) {
      double reach = StrictMath.pow(error * StrictMath.pow(terms, 1.5) / 0.1, 1.0 / (terms + 1));
      Arrays.fill(table, 0, entry(reach) - FIRST, (byte) terms);
    }
  }

  private static int entry(double correlation) {
    return (int) (Double.doubleToLongBits(correlation) >>> (32 + UNREAD_BITS));
  }

  /**
   * From the high word of |rho|; more than {@link ChildPairs#MOST_TERMS} if it is beyond the
   * series' reach.
   */
  int terms(int highWord) {
    return table[Math.min(table.length - 1, Math.max(0, (highWord >>> UNREAD_BITS) - FIRST))];
  }
}
