package dev.cdo2.simd.pools;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameColumns;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * For each segment in a range, all in one batch, two rows: the mean of its loss, the sum of s p,
 * and its variance, the sum of s^2 p (1 - p), where s is a name's severity. All the means come
 * first.
 */
public final class SegmentSums extends Kernel {
  private final NameColumns names;
  private final MemorySegment probability;
  private final MemorySegment out;

  /** Where segment 0's rows start in the output. */
  public int outAt;

  public SegmentSums(NameColumns names, MemorySegment probability, MemorySegment out) {
    this.names = names;
    this.probability = probability;
    this.out = out;
  }

  /** The same sums where each loss is the severity times one of the {@link LossFactors}. */
  Kernel withFactors(MemorySegment factors) {
    return new Kernel() {
      @Override
      protected void pass(int from, int to) {
        int firstGroup = names.groupFrom[from];
        for (int i = from * ROW; i < to * ROW; i += step) {
          DoubleVector mean = splat(0);
          DoubleVector variance = splat(0);
          for (int g = names.groupFrom[i / ROW], end = names.groupTo[i / ROW]; g < end; g += one) {
            long at = (long) (g - firstGroup) * ROW + (i & (ROW - 1));
            DoubleVector p = load(probability, at);
            DoubleVector factor = load(factors, at);
            DoubleVector share = p.mul(factor);
            mean = fma(share, splat(get(names.severity, g)), mean);
            variance =
                fma(share.mul(factor.sub(share)), splat(get(names.squaredSeverity, g)), variance);
          }
          store(out, (long) outAt + i, mean);
          store(out, outAt + (long) names.batches.segments * ROW + i, variance);
        }
      }
    };
  }

  @Override
  protected void pass(int from, int to) {
    int firstGroup = names.groupFrom[from];
    int variancesAt = names.batches.segments * ROW;
    for (int lane = 0; lane < ROW; lane += 2 * STEP) {
      for (int s = from; s < to; s += one) {
        DoubleVector mean0 = splat(0);
        DoubleVector mean1 = splat(0);
        DoubleVector variance0 = splat(0);
        DoubleVector variance1 = splat(0);
        for (int g = names.groupFrom[s], end = names.groupTo[s]; g < end; g += one) {
          long row = (long) (g - firstGroup) * ROW + lane;
          DoubleVector p0 = load(probability, row);
          DoubleVector p1 = load(probability, row + STEP);
          DoubleVector severity = splat(get(names.severity, g));
          DoubleVector squared = splat(get(names.squaredSeverity, g));
          mean0 = fma(severity, p0, mean0);
          mean1 = fma(severity, p1, mean1);
          variance0 = fma(squared, p0.mul(splat(1).sub(p0)), variance0);
          variance1 = fma(squared, p1.mul(splat(1).sub(p1)), variance1);
        }
        long at = outAt + (long) s * ROW + lane;
        store(out, at, mean0);
        store(out, at + STEP, mean1);
        store(out, at + variancesAt, variance0);
        store(out, at + variancesAt + STEP, variance1);
      }
    }
  }
}
