package dev.cdo2.internal.math;

import java.util.Arrays;

/** Finds the unit of which a set of losses are all whole multiples. */
public final class LossUnit {
  private LossUnit() {}

  /**
   * Euclid's algorithm, to rounding; 0 stands for no loss yet. Unrelated losses give a tiny unit.
   */
  public static double common(double unit, double loss) {
    double larger = Math.max(unit, loss);
    double noise = 1e-10 * larger;
    double a = larger;
    double b = Math.min(unit, loss);
    if (b > 0 && b <= noise) {
      // A tiny unit stays so. It is not rounding, and must not give way to the next loss.
      return b;
    }
    while (b > noise) {
      double rest = Math.abs(a - Math.rint(a / b) * b);
      a = b;
      b = rest;
    }
    // Dividing the larger again stops rounding from building up over many losses.
    return a == 0 ? 0 : larger / Math.rint(larger / a);
  }

  /**
   * The cells of a grid from no loss to all of these: one for each unit, if that is not too many.
   */
  public static int cells(double[] losses, int most) {
    double unit = Arrays.stream(losses).reduce(0, LossUnit::common);
    return unit == 0 ? 1 : (int) Math.min(most, Math.rint(Arrays.stream(losses).sum() / unit));
  }
}
