package dev.cdo2.internal.math;

import java.util.Arrays;

/** Interpolation that is linear between rising times and flat outside them. */
public final class LinearCurve {
  private LinearCurve() {}

  public static double at(double time, double[] times, double[] values) {
    int found = Arrays.binarySearch(times, time);
    int next = found >= 0 ? found : -found - 1;
    if (next == 0 || next == times.length) {
      return values[Math.max(0, next - 1)];
    }
    return values[next - 1]
        + (time - times[next - 1])
            / (times[next] - times[next - 1])
            * (values[next] - values[next - 1]);
  }
}
