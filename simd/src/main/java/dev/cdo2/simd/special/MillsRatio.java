package dev.cdo2.simd.special;

import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.special.Coefficients.MILLS_BOTTOM;
import static dev.cdo2.simd.special.Coefficients.MILLS_TOP;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** P(Z &gt; |z|) over the normal density at z, for |z| up to 40. */
public final class MillsRatio extends Kernel {
  private final MemorySegment in;
  private final MemorySegment out;

  public MillsRatio(MemorySegment in, MemorySegment out) {
    this.in = in;
    this.out = out;
  }

  @Override
  protected void pass(int from, int to) {
    for (int i = from; i < to; i += step) {
      DoubleVector z = load(in, i).abs();
      DoubleVector top = splat(MILLS_TOP[8]);
      DoubleVector bottom = fma(splat(MILLS_BOTTOM[9]), z, splat(MILLS_BOTTOM[8]));
      for (int n = 7; n >= 0; n--) {
        top = fma(top, z, splat(MILLS_TOP[n]));
        bottom = fma(bottom, z, splat(MILLS_BOTTOM[n]));
      }
      store(out, i, top.div(bottom));
    }
  }
}
