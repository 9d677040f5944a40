package dev.cdo2.simd.pools;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Multiplies the segment sums by a range of rows of the {@link Overlaps}, in four chains. */
public final class CovarianceAccumulation extends Kernel {
  private final int[] firstTerm;
  private final int[] source;
  private final double[] weight;
  private final MemorySegment cells;

  /** Where the segment sums start, and where the moments do. */
  public int sumsAt;

  public int momentsAt;

  public CovarianceAccumulation(Overlaps overlaps, MemorySegment cells) {
    firstTerm = overlaps.firstTerm;
    source = overlaps.source;
    weight = overlaps.weight;
    this.cells = cells;
  }

  @Override
  protected void pass(int from, int to) {
    for (int lane = 0; lane < ROW; lane += 2 * STEP) {
      long base = sumsAt + (long) lane;
      for (int row = from; row < to; row += one) {
        DoubleVector even0 = splat(0);
        DoubleVector even1 = splat(0);
        DoubleVector odd0 = splat(0);
        DoubleVector odd1 = splat(0);
        for (int t = firstTerm[row], end = firstTerm[row + 1]; t < end; t += 2 * one) {
          DoubleVector evenWeight = splat(weight[t]);
          DoubleVector oddWeight = splat(weight[t + 1]);
          even0 = fma(evenWeight, load(cells, base + source[t]), even0);
          even1 = fma(evenWeight, load(cells, base + source[t] + STEP), even1);
          odd0 = fma(oddWeight, load(cells, base + source[t + 1]), odd0);
          odd1 = fma(oddWeight, load(cells, base + source[t + 1] + STEP), odd1);
        }
        store(cells, momentsAt + row * ROW + lane, even0.add(odd0));
        store(cells, momentsAt + row * ROW + lane + STEP, even1.add(odd1));
      }
    }
  }
}
