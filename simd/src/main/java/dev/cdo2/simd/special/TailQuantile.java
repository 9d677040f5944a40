package dev.cdo2.simd.special;

import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.special.Coefficients.QUANTILE_BOTTOM;
import static dev.cdo2.simd.special.Coefficients.QUANTILE_TOP;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** The normal quantile from the log of the smaller tail; it stops at 14.25 either way. */
public final class TailQuantile extends Kernel {
  private final MemorySegment logTail;
  private final MemorySegment side;
  private final double upperBelow;

  /** The answer replaces the log. It is positive where {@code side} is below {@code upperBelow}. */
  public TailQuantile(MemorySegment logTail, MemorySegment side, double upperBelow) {
    this.logTail = logTail;
    this.side = side;
    this.upperBelow = upperBelow;
  }

  @Override
  protected void pass(int from, int to) {
    for (int i = from; i < to; i += step) {
      DoubleVector t = min(load(logTail, i).mul(splat(-2)).sqrt(), splat(14.5));
      DoubleVector top = fma(splat(QUANTILE_TOP[8]), t, splat(QUANTILE_TOP[7]));
      DoubleVector bottom = splat(QUANTILE_BOTTOM[7]);
      for (int n = 6; n >= 0; n--) {
        top = fma(top, t, splat(QUANTILE_TOP[n]));
        bottom = fma(bottom, t, splat(QUANTILE_BOTTOM[n]));
      }
      DoubleVector z = top.div(bottom);
      store(
          logTail,
          i,
          z.neg().blend(z, load(side, i).compare(VectorOperators.LT, splat(upperBelow))));
    }
  }
}
