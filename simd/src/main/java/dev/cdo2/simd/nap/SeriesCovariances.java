package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * Child covariances by Mehler's series: the sum over n of rho^n e1[n] e2[n].
 *
 * <p>With He the Hermite polynomials and f the normal density, e[1] = P(a &lt; Z &lt; b) and e[n] =
 * (He[n - 2](a) f(a) - He[n - 2](b) f(b)) / sqrt(n!). These belong to the child, so a pair costs
 * only multiply-adds.
 */
final class SeriesCovariances {
  /**
   * Rows for each child: the terms, two more for derivatives, and one that keeps children from
   * sharing cache sets.
   */
  static final int STRIDE = ChildPairs.MOST_TERMS + 3;

  /** Entry k is 1 / sqrt((k + 2)!). */
  private static final double[] NORM =
      IntStream.range(0, ChildPairs.MOST_TERMS + 2)
          .mapToDouble(
              k ->
                  1
                      / Math.sqrt(
                          IntStream.rangeClosed(1, k + 2)
                              .asDoubleStream()
                              .reduce(1, (a, b) -> a * b)))
          .toArray();

  private final ChildMoments children;
  private final ChildPairs pairs;

  /** The table of e, a child after a child; then room for two more tables of that size. */
  final MemorySegment coefficients;

  private int terms;
  private final Kernel expand = new Expand();
  private final MehlerSum sum;

  SeriesCovariances(Columns columns, ChildMoments children, ChildPairs pairs) {
    this.children = children;
    this.pairs = pairs;
    coefficients = columns.elements(3L * children.tranches.size * STRIDE);
    sum = new MehlerSum(pairs, coefficients, 0, 0, pairs.series.value, 0, pairs.series.place);
  }

  /**
   * Writes each pair's weighted covariance in a table of all pairs, which starts at an element of a
   * column.
   */
  void run(MemorySegment table, long at) {
    sum.out = table;
    sum.outAt = at;
    if (pairs.series.count > 0) {
      expand(pairs.mostTerms);
      sum.run(0, pairs.series.count);
    }
  }

  /** Writes every child's coefficients up to e[count + 1], for an even count. */
  void expand(int count) {
    terms = count;
    expand.run(0, children.tranches.size);
  }

  /** He[k + 1](z) = z He[k](z) - k He[k - 1](z), two steps at a time. */
  private final class Expand extends Kernel {
    @Override
    protected void pass(int from, int to) {
      NormalTranches t = children.tranches;
      for (int i = from; i < to; i += step) {
        long at = (long) (i & -ROW) * STRIDE + (i & (ROW - 1));
        DoubleVector scale = load(children.scale, i);
        DoubleVector a = load(t.strike, i);
        DoubleVector b = load(t.strike, t.size + i);
        DoubleVector evenA = load(t.density, i).mul(scale);
        DoubleVector evenB = load(t.density, t.size + i).mul(scale);
        DoubleVector oddA = a.mul(evenA);
        DoubleVector oddB = b.mul(evenB);
        DoubleVector minusK = splat(-1);
        store(coefficients, at, load(children.inside, i).mul(scale));
        for (int k = 0; k < terms; k += 2 * one, at += 2 * ROW) {
          store(coefficients, at + ROW, evenA.sub(evenB).mul(splat(NORM[k])));
          store(coefficients, at + 2 * ROW, oddA.sub(oddB).mul(splat(NORM[k + 1])));
          evenA = fma(a, oddA, evenA.mul(minusK));
          evenB = fma(b, oddB, evenB.mul(minusK));
          minusK = minusK.sub(splat(1));
          oddA = fma(a, evenA, oddA.mul(minusK));
          oddB = fma(b, evenB, oddB.mul(minusK));
          minusK = minusK.sub(splat(1));
        }
      }
    }
  }
}
