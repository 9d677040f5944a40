package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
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
  /** Rows for each child; the odd one keeps children from sharing cache sets. */
  private static final int STRIDE = ChildPairs.MOST_TERMS + 1;

  /** Entry k is 1 / sqrt((k + 2)!). */
  private static final double[] NORM =
      IntStream.range(0, ChildPairs.MOST_TERMS)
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
  private final MemorySegment coefficients;
  private final Kernel expand = new Expand();
  private final Kernel sum = new Sum();

  SeriesCovariances(Columns columns, ChildMoments children, ChildPairs pairs) {
    this.children = children;
    this.pairs = pairs;
    coefficients = columns.elements((long) children.tranches.size * STRIDE);
  }

  void run() {
    if (pairs.series.count > 0) {
      expand.run(0, children.tranches.size);
      sum.run(0, pairs.series.count);
    }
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
        for (int k = 0; k < pairs.mostTerms; k += 2 * one, at += 2 * ROW) {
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

  /** The J^2 loop, over a range of pairs: Horner's rule, two terms of two vectors at a time. */
  private final class Sum extends Kernel {
    @Override
    protected void pass(int from, int to) {
      ChildPairs.Selection list = pairs.series;
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        for (int row = from; row < to; row += one) {
          int terms = pairs.terms[list.first[row] / ROW];
          long j = (long) list.first[row] * STRIDE + (long) terms * ROW + lane;
          long k = (long) list.second[row] * STRIDE + (long) terms * ROW + lane;
          long at = (long) row * ROW + lane;
          DoubleVector rho0 = load(list.value, at);
          DoubleVector rho1 = load(list.value, at + STEP);
          DoubleVector sum0 = splat(0);
          DoubleVector sum1 = splat(0);
          for (; terms > 0; terms -= 2 * one) {
            j -= 2 * ROW;
            k -= 2 * ROW;
            sum0 = fma(sum0, rho0, load(coefficients, j + ROW).mul(load(coefficients, k + ROW)));
            sum1 =
                fma(
                    sum1,
                    rho1,
                    load(coefficients, j + ROW + STEP).mul(load(coefficients, k + ROW + STEP)));
            sum0 = fma(sum0, rho0, load(coefficients, j).mul(load(coefficients, k)));
            sum1 = fma(sum1, rho1, load(coefficients, j + STEP).mul(load(coefficients, k + STEP)));
          }
          store(list.value, at, sum0.mul(rho0));
          store(list.value, at + STEP, sum1.mul(rho1));
        }
      }
    }
  }
}
