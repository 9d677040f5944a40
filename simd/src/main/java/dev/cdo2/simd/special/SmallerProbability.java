package dev.cdo2.simd.special;

import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.special.Coefficients.DEFAULT_RATIO;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** The smaller of the default and survival probabilities, without cancellation. */
final class SmallerProbability extends Kernel {
  static final double LN2 = Math.log(2);

  private final MemorySegment logSurvival;
  private final MemorySegment survival;

  /** The answer replaces the survival probability. */
  SmallerProbability(MemorySegment logSurvival, MemorySegment survival) {
    this.logSurvival = logSurvival;
    this.survival = survival;
  }

  @Override
  protected void pass(int from, int to) {
    for (int i = from; i < to; i += step) {
      DoubleVector hazard = load(logSurvival, i).neg();
      DoubleVector ratio = splat(DEFAULT_RATIO[9]);
      for (int n = 8; n >= 0; n--) {
        ratio = fma(ratio, hazard, splat(DEFAULT_RATIO[n]));
      }
      store(
          survival,
          i,
          load(survival, i)
              .blend(ratio.mul(hazard), hazard.compare(VectorOperators.LT, splat(LN2))));
    }
  }
}
