package dev.cdo2.simd.law;

import dev.cdo2.internal.lattice.PoolLattice;
import java.util.stream.IntStream;

/**
 * The most defaults that are not negligible, from their mean alone: Chernoff's bound, P(N >= k) <=
 * exp(-m) (e m / k)^k.
 */
final class CountBound {
  /**
   * The table has an entry for each value of a mean's exponent and first three bits, from 2^-40 to
   * 64.
   */
  private static final int UNREAD_BITS = 17;

  private static final int FIRST = entry(0x1p-40);
  private static final CountBound FINE = new CountBound(1e-17);
  private static final CountBound COARSE = new CountBound(1e-13);

  /** A probability below this at every node is left out. */
  final double negligible;

  private final int[] table;

  private CountBound(double negligible) {
    this.negligible = negligible;
    table =
        IntStream.rangeClosed(FIRST, entry(64))
            .map(entry -> most(Double.longBitsToDouble((entry + 1L) << (32 + UNREAD_BITS))))
            .toArray();
  }

  static CountBound of(PoolLattice lattice) {
    return lattice.coarse ? COARSE : FINE;
  }

  private static int entry(double mean) {
    return (int) (Double.doubleToLongBits(mean) >>> (32 + UNREAD_BITS));
  }

  private int most(double mean) {
    int count = (int) mean + 1;
    while (count * (1 + Math.log(mean / count)) - mean > Math.log(negligible)) {
      count++;
    }
    return count - 1;
  }

  /** From the high word of the mean. */
  int fromHighWord(int highWord) {
    int at = Math.max(0, (highWord >>> UNREAD_BITS) - FIRST);
    return at < table.length ? table[at] : Integer.MAX_VALUE;
  }
}
