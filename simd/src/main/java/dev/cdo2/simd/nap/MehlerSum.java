package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.anyAbove;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The J^2 loop, over a range of the series' pairs: the sum over n from 1 of rho^n times a
 * coefficient of each child. It is Horner's rule, two terms of two vectors at a time.
 */
final class MehlerSum extends Kernel {
  private static final int FEW_TERMS = 16;

  private final ChildPairs pairs;
  private final MemorySegment coefficients;
  private final long firstTable;
  private final long secondTable;
  private final MemorySegment out;
  private final long outAt;

  /**
   * The tables of a pair's first and second child start at the given offsets. A row is written for
   * each pair.
   */
  MehlerSum(
      ChildPairs pairs,
      MemorySegment coefficients,
      long firstTable,
      long secondTable,
      MemorySegment out,
      long outAt) {
    this.pairs = pairs;
    this.coefficients = coefficients;
    this.firstTable = firstTable;
    this.secondTable = secondTable;
    this.out = out;
    this.outAt = outAt;
  }

  @Override
  protected void pass(int from, int to) {
    ChildPairs.Selection list = pairs.series;
    for (int lane = 0; lane < ROW; lane += 2 * STEP) {
      for (int row = from; row < to; row += one) {
        long at = (long) row * ROW + lane;
        DoubleVector rho0 = load(list.value, at);
        DoubleVector rho1 = load(list.value, at + STEP);
        int terms = pairs.terms[list.first[row] / ROW];
        // The count is for the child's nearest partner, and most of its pairs need far fewer.
        if (terms > FEW_TERMS
            && !anyAbove(max(rho0.abs(), rho1.abs()), pairs.reach[terms / 4 - 1])) {
          terms = terms / 4 * 2;
        }
        long j =
            firstTable
                + (long) list.first[row] * SeriesCovariances.STRIDE
                + (long) terms * ROW
                + lane;
        long k =
            secondTable
                + (long) list.second[row] * SeriesCovariances.STRIDE
                + (long) terms * ROW
                + lane;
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
        store(out, outAt + at, sum0.mul(rho0));
        store(out, outAt + at + STEP, sum1.mul(rho1));
      }
    }
  }
}
