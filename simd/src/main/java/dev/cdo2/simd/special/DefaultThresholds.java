package dev.cdo2.simd.special;

import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import java.lang.foreign.MemorySegment;

/** N^-1(1 - exp(-H)), to 1e-12, from minus the cumulative hazard H: four passes. */
public final class DefaultThresholds {
  private final Kernel[] passes;

  public DefaultThresholds(MemorySegment logSurvival, MemorySegment out) {
    passes =
        new Kernel[] {
          new Exponential(logSurvival, out),
          new SmallerProbability(logSurvival, out),
          new Logarithm(out, out),
          new TailQuantile(out, logSurvival, -SmallerProbability.LN2)
        };
  }

  public void run(int count) {
    for (Kernel pass : passes) {
      pass.run(0, Lanes.padded(count));
    }
  }
}
