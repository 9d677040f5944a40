package dev.cdo2.simd.special;

import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.special.Coefficients.EXP;
import static dev.cdo2.simd.special.Coefficients.ROUNDER;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** exp(x) to 2 ulp for x up to 700. Below -300 it is exp(-300), whose square is still normal. */
public final class Exponential extends Kernel {
  private static final double LN2_HIGH = 0x1.62e42fee00000p-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  private final MemorySegment in;
  private final MemorySegment out;

  public Exponential(MemorySegment in, MemorySegment out) {
    this.in = in;
    this.out = out;
  }

  @Override
  protected void pass(int from, int to) {
    for (int i = from; i < to; i += step) {
      DoubleVector x = max(load(in, i), splat(-300));
      DoubleVector rounded = fma(x, splat(1 / (LN2_HIGH + LN2_LOW)), splat(ROUNDER));
      DoubleVector k = rounded.sub(splat(ROUNDER));
      DoubleVector r = fma(k, splat(-LN2_LOW), fma(k, splat(-LN2_HIGH), x));
      DoubleVector sum = splat(EXP[11]);
      for (int n = 10; n >= 0; n--) {
        sum = fma(sum, r, splat(EXP[n]));
      }
      store(
          out,
          i,
          sum.mul(
              rounded
                  .reinterpretAsLongs()
                  .lanewise(VectorOperators.LSHL, 52)
                  .reinterpretAsDoubles()));
    }
  }
}
