package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Makes more paths out of a block, by mixing the parts of paths that have the same factor.
 *
 * <p>Split the names into n parts, and let n paths share each factor. Given the factor the parts
 * are independent, so taking each part from any of those paths gives another true path. Copy c of
 * path r takes part g from path r + g c, in the arithmetic of the field with n elements. Over the n
 * copies, any two parts then meet in every pairing of their paths just once. The {@link Hypercube}
 * removes the variance that names cause singly; this removes what pairs of names in different parts
 * cause, for the price of a few additions.
 */
final class Recombination {
  /** The most parts. A block then has eight factors, which fill the widest vector. */
  static final int MOST = 16;

  private static final int BLOCK = Hypercube.BLOCK;

  /** By the logarithm of a field's size, the bits of its polynomial. */
  private static final int[] POLYNOMIALS = {1, 0b11, 0b111, 0b1011, 0b10011};

  /**
   * About the nanoseconds in a path: for a name and for each pool that holds it; and in a copy, for
   * a part of a pool, a layer or tranche, and a pool's transform.
   */
  private static final double DRAWING = 0.4;

  private static final double ADDING = 0.08;
  private static final double SLICING = 0.3;
  private static final double TRANSFORMING = 12;

  /** The variance without mixing, as a multiple of what no mixing removes. */
  private static final double GAIN = 8;

  private final int pools;

  /**
   * For each pool, {@link #MOST} blocks of losses, of which so many are in use, from these parts.
   */
  private final MemorySegment losses;

  private final int[] used;
  private final int[] partOf;

  /** By part: what the copy in hand does to a path's place in the block, by exclusive or. */
  private final int[] turn = new int[MOST];

  private final Payoffs out;
  private final Kernel sum = new Sum();

  /** The copies go to the pools of one run. */
  Recombination(Columns columns, ResolvedTrade payoff, Payoffs out) {
    this.out = out;
    pools = payoff.pools;
    losses = columns.elements((long) pools * MOST * BLOCK);
    used = new int[pools];
    partOf = new int[pools * MOST];
  }

  /** The power of two that best balances the time of drawing against that of the copies. */
  static int bestParts(ResolvedTrade payoff, boolean transformed) {
    double held = 0;
    for (NameGroup group : payoff.nameGroups) {
      held += (double) (group.to - group.from) * group.pools.length;
    }
    double copy =
        ADDING * Math.min(held, (double) MOST * payoff.pools)
            + SLICING * (payoff.layers.length + payoff.tranches)
            + (transformed ? TRANSFORMING * payoff.pools : 0);
    double best = Math.sqrt(GAIN * DRAWING * (payoff.names + held) / copy);
    return Integer.highestOneBit(
        (int) Math.clamp(Math.min(payoff.names, Math.sqrt(2) * best), 1, MOST));
  }

  /** Starts a block. */
  void clear() {
    Arrays.fill(used, 0);
  }

  /** Keeps one part's losses in a pool, from an array that has a block for every pool. */
  void keep(int part, int pool, double[] inPools) {
    int slot = pool * MOST + used[pool]++;
    partOf[slot] = part;
    MemorySegment.copy(
        inPools, pool * BLOCK, losses, ValueLayout.JAVA_DOUBLE, 8L * slot * BLOCK, BLOCK);
  }

  /** Writes the pools of one copy. Paths share a factor if they lie a multiple of 128 / n apart. */
  void write(int copy, int parts) {
    for (int part = 0; part < parts; part++) {
      turn[part] = product(part, copy, parts) * (BLOCK / parts);
    }
    sum.run(0, pools);
  }

  /** In the field whose size is a power of two. */
  static int product(int first, int second, int size) {
    int polynomial = POLYNOMIALS[Integer.numberOfTrailingZeros(size)];
    int product = 0;
    for (int bit = size / 2; bit > 0; bit /= 2) {
      product = 2 * product >= size ? 2 * product ^ polynomial : 2 * product;
      product ^= (second & bit) == 0 ? 0 : first;
    }
    return product;
  }

  /** Over a range of pools. */
  private final class Sum extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment parts = losses;
      MemorySegment sums = out.sums;
      for (int i = from * BLOCK; i < to * BLOCK; i += SPAN * one) {
        int path = i & (BLOCK - 1);
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int slot = i / BLOCK * MOST, end = slot + used[i / BLOCK]; slot < end; slot += one) {
          long at = (long) slot * BLOCK + (path ^ turn[partOf[slot]]);
          sum0 = load(parts, at).add(sum0);
          sum1 = load(parts, at ^ STEP).add(sum1);
          if (FOUR) {
            sum2 = load(parts, at ^ (2L * STEP)).add(sum2);
            sum3 = load(parts, at ^ (3L * STEP)).add(sum3);
          }
        }
        store(sums, i, sum0);
        store(sums, (long) i + STEP, sum1);
        if (FOUR) {
          store(sums, i + 2L * STEP, sum2);
          store(sums, i + 3L * STEP, sum3);
        }
      }
    }
  }
}
