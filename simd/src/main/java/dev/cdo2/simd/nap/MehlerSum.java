package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The J^2 loop, over a range of the series' pairs: the sum over n from 1 of rho^n times a
 * coefficient of each child, by Horner's rule.
 */
final class MehlerSum extends Kernel {
  /**
   * Where the sums go: each pair's row starts at its own offset from this element of this column.
   */
  MemorySegment out;

  long outAt;
  private final int[] offsets;
  private final ChildPairs pairs;
  private final MemorySegment coefficients;
  private final long firstTable;
  private final long secondTable;

  /** The tables of a pair's first and second child start at the given elements. */
  MehlerSum(
      ChildPairs pairs,
      MemorySegment coefficients,
      long firstTable,
      long secondTable,
      MemorySegment out,
      long outAt,
      int[] offsets) {
    this.pairs = pairs;
    this.coefficients = coefficients;
    this.firstTable = firstTable;
    this.secondTable = secondTable;
    this.out = out;
    this.outAt = outAt;
    this.offsets = offsets;
  }

  @Override
  protected void pass(int from, int to) {
    ChildPairs.Selection list = pairs.series;
    MemorySegment e = coefficients;
    for (int lane = 0; lane < ROW; lane += SPAN) {
      for (int row = from; row < to; row += one) {
        long at = (long) row * ROW + lane;
        DoubleVector rho0 = load(list.value, at);
        DoubleVector rho1 = load(list.value, at + STEP);
        DoubleVector rho2 = FOUR ? load(list.value, at + 2L * STEP) : rho0;
        DoubleVector rho3 = FOUR ? load(list.value, at + 3L * STEP) : rho0;
        long last = (pairs.terms[row] - 1L) * ROW + lane;
        long lowest = firstTable + (long) list.first[row] * SeriesCovariances.STRIDE;
        long k = secondTable + (long) list.second[row] * SeriesCovariances.STRIDE + last;
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (long j = lowest + last, stride = (long) ROW * one;
            j >= lowest;
            j -= stride, k -= stride) {
          sum0 = fma(sum0, rho0, load(e, j).mul(load(e, k)));
          sum1 = fma(sum1, rho1, load(e, j + STEP).mul(load(e, k + STEP)));
          if (FOUR) {
            sum2 = fma(sum2, rho2, load(e, j + 2L * STEP).mul(load(e, k + 2L * STEP)));
            sum3 = fma(sum3, rho3, load(e, j + 3L * STEP).mul(load(e, k + 3L * STEP)));
          }
        }
        long own = outAt + offsets[row] + lane;
        store(out, own, sum0.mul(rho0));
        store(out, own + STEP, sum1.mul(rho1));
        if (FOUR) {
          store(out, own + 2L * STEP, sum2.mul(rho2));
          store(out, own + 3L * STEP, sum3.mul(rho3));
        }
      }
    }
  }
}
