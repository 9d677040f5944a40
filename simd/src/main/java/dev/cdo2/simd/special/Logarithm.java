package dev.cdo2.simd.special;

import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.special.Coefficients.ATANH;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/** ln(x) to 4 ulp, for x from 1e-300 up. Smaller values count as 1e-300. */
public final class Logarithm extends Kernel {
  /** Added to the bits of x, carries into the exponent when the mantissa is past sqrt(2). */
  private static final long CARRY =
      Double.doubleToLongBits(1) - Double.doubleToLongBits(Math.sqrt(0.5));

  private static final long BITS_OF_2_TO_52 = Double.doubleToLongBits(0x1p52);
  private static final double LN2 = Math.log(2);

  private final MemorySegment in;
  private final MemorySegment out;

  public Logarithm(MemorySegment in, MemorySegment out) {
    this.in = in;
    this.out = out;
  }

  @Override
  protected void pass(int from, int to) {
    for (int i = from; i < to; i += step) {
      LongVector bits = max(load(in, i), splat(1e-300)).reinterpretAsLongs();
      LongVector biased = bits.add(CARRY).lanewise(VectorOperators.LSHR, 52);
      DoubleVector mantissa =
          bits.sub(biased.sub(1023).lanewise(VectorOperators.LSHL, 52)).reinterpretAsDoubles();
      DoubleVector exponent =
          biased.add(BITS_OF_2_TO_52).reinterpretAsDoubles().sub(splat(0x1p52 + 1023));
      DoubleVector s = mantissa.sub(splat(1)).div(mantissa.add(splat(1)));
      DoubleVector square = s.mul(s);
      DoubleVector sum = splat(ATANH[7]);
      for (int n = 6; n >= 0; n--) {
        sum = fma(sum, square, splat(ATANH[n]));
      }
      store(out, i, fma(exponent, splat(LN2), sum.mul(s)));
    }
  }
}
