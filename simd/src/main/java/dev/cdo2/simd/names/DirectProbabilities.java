package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.special.Coefficients.EXP2_FAST;
import static dev.cdo2.simd.special.Coefficients.ROUNDER;
import static dev.cdo2.simd.special.Coefficients.TAIL_FAST_BOTTOM;
import static dev.cdo2.simd.special.Coefficients.TAIL_FAST_TOP;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * What {@link ConditionalProbabilities} gives, to the same bits, in one pass that keeps no step for
 * an adjoint. It needs normal laws, one regime, and the fused multiply-add: the pass is too long
 * for C2 to inline a helper at its end, so it calls the Vector API alone.
 */
final class DirectProbabilities extends Kernel {
  private final MemorySegment threshold;
  private final MemorySegment scale;
  private final MemorySegment slopes;
  private final MemorySegment factor;
  private final MemorySegment out;
  private final MemorySegment bells;
  private final long bellMask;

  /** Where the thresholds in hand start. */
  long firstThreshold;

  /**
   * From columns by group and a row of the factor's values, it writes a row of probabilities for
   * each group, and one of exp(-z^2 / 2) at the same offset under a mask.
   */
  DirectProbabilities(
      MemorySegment threshold,
      MemorySegment scale,
      MemorySegment slopes,
      MemorySegment factor,
      MemorySegment out,
      MemorySegment bells,
      long bellMask) {
    this.threshold = threshold;
    this.scale = scale;
    this.slopes = slopes;
    this.factor = factor;
    this.out = out;
    this.bells = bells;
    this.bellMask = bellMask;
  }

  static boolean serves(FactorModel model) {
    return Lanes.HAS_FMA && model.copula.normalLaws && model.regimes.length == 1;
  }

  /** Over a range of groups. */
  @Override
  protected void pass(int from, int to) {
    MemorySegment rows = Lanes.exact(out);
    MemorySegment bellRows = Lanes.exact(bells);
    DoubleVector zero = splat(0);
    DoubleVector rounder = splat(ROUNDER);
    DoubleVector e0 = splat(EXP2_FAST[0]);
    DoubleVector e1 = splat(EXP2_FAST[1]);
    DoubleVector e2 = splat(EXP2_FAST[2]);
    DoubleVector e3 = splat(EXP2_FAST[3]);
    DoubleVector e4 = splat(EXP2_FAST[4]);
    DoubleVector e5 = splat(EXP2_FAST[5]);
    DoubleVector e6 = splat(EXP2_FAST[6]);
    DoubleVector e7 = splat(EXP2_FAST[7]);
    DoubleVector t0 = splat(TAIL_FAST_TOP[0]);
    DoubleVector t1 = splat(TAIL_FAST_TOP[1]);
    DoubleVector t2 = splat(TAIL_FAST_TOP[2]);
    DoubleVector t3 = splat(TAIL_FAST_TOP[3]);
    DoubleVector t4 = splat(TAIL_FAST_TOP[4]);
    DoubleVector t5 = splat(TAIL_FAST_TOP[5]);
    DoubleVector b0 = splat(TAIL_FAST_BOTTOM[0]);
    DoubleVector b1 = splat(TAIL_FAST_BOTTOM[1]);
    DoubleVector b2 = splat(TAIL_FAST_BOTTOM[2]);
    DoubleVector b3 = splat(TAIL_FAST_BOTTOM[3]);
    DoubleVector b4 = splat(TAIL_FAST_BOTTOM[4]);
    DoubleVector b5 = splat(TAIL_FAST_BOTTOM[5]);
    DoubleVector b6 = splat(TAIL_FAST_BOTTOM[6]);
    DoubleVector most = splat(196);
    DoubleVector toPower = splat(-0.7213475204444817);
    DoubleVector certain = splat(1);
    for (int g = from; g < to; g += one) {
      DoubleVector level = splat(get(threshold, firstThreshold + g) * get(scale, g));
      DoubleVector slope = splat(-get(slopes, g));
      for (long lane = 0; lane < ROW; lane += step) {
        DoubleVector z = slope.fma(load(factor, lane), level);
        DoubleVector square = z.mul(z);
        DoubleVector power =
            square.blend(most, square.compare(VectorOperators.GT, most)).mul(toPower);
        DoubleVector rounded = power.add(rounder);
        DoubleVector rest = power.sub(rounded.sub(rounder));
        DoubleVector second = rest.mul(rest);
        DoubleVector low = rest.fma(e3, e2).fma(second, rest.fma(e1, e0));
        DoubleVector high = rest.fma(e7, e6).fma(second, rest.fma(e5, e4));
        DoubleVector bell =
            high.fma(second.mul(second), low)
                .mul(
                    rounded
                        .reinterpretAsLongs()
                        .lanewise(VectorOperators.LSHL, 52)
                        .reinterpretAsDoubles());
        bell.intoMemorySegment(
            bellRows, 8L * (((long) g * ROW & bellMask) + lane), ByteOrder.nativeOrder());
        DoubleVector size = z.abs();
        DoubleVector top =
            size.fma(t5, t4).fma(square, size.fma(t3, t2)).fma(square, size.fma(t1, t0));
        DoubleVector bottom =
            square
                .fma(b6, size.fma(b5, b4))
                .fma(square, size.fma(b3, b2))
                .fma(square, size.fma(b1, b0));
        DoubleVector tail = bell.mul(top).div(bottom);
        tail.blend(certain.sub(tail), z.compare(VectorOperators.GT, zero))
            .intoMemorySegment(rows, 8L * ((long) g * ROW + lane), ByteOrder.nativeOrder());
      }
    }
  }
}
