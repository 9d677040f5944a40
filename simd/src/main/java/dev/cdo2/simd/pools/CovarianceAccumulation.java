package dev.cdo2.simd.pools;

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

/** Multiplies the segment sums by a range of a list of rows of the {@link Overlaps}. */
public final class CovarianceAccumulation extends Kernel {
  private final int[] firstTerm;
  private final int[] source;
  private final double[] weight;
  private final int[] rows;
  private final MemorySegment cells;

  /** Where the segment sums start, and where the moments do. */
  public int sumsAt;

  public int momentsAt;

  public CovarianceAccumulation(Overlaps overlaps, int[] rows, MemorySegment cells) {
    firstTerm = overlaps.firstTerm;
    source = overlaps.source;
    weight = overlaps.weight;
    this.rows = rows;
    this.cells = cells;
  }

  @Override
  protected void pass(int from, int to) {
    for (int lane = 0; lane < ROW; lane += SPAN) {
      long base = sumsAt + (long) lane;
      for (int i = from; i < to; i += one) {
        int row = rows[i];
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int t = firstTerm[row], end = firstTerm[row + 1]; t < end; t += 2 * one) {
          DoubleVector evenWeight = splat(weight[t]);
          DoubleVector oddWeight = splat(weight[t + 1]);
          long even = base + source[t];
          long odd = base + source[t + 1];
          // A pair of terms is summed first, so that each sum waits for one addition.
          sum0 = fma(evenWeight, load(cells, even), load(cells, odd).mul(oddWeight)).add(sum0);
          sum1 =
              fma(evenWeight, load(cells, even + STEP), load(cells, odd + STEP).mul(oddWeight))
                  .add(sum1);
          if (FOUR) {
            sum2 =
                fma(
                        evenWeight,
                        load(cells, even + 2L * STEP),
                        load(cells, odd + 2L * STEP).mul(oddWeight))
                    .add(sum2);
            sum3 =
                fma(
                        evenWeight,
                        load(cells, even + 3L * STEP),
                        load(cells, odd + 3L * STEP).mul(oddWeight))
                    .add(sum3);
          }
        }
        long at = momentsAt + (long) row * ROW + lane;
        store(cells, at, sum0);
        store(cells, at + STEP, sum1);
        if (FOUR) {
          store(cells, at + 2L * STEP, sum2);
          store(cells, at + 3L * STEP, sum3);
        }
      }
    }
  }
}
