package dev.cdo2.lattice;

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
    while (b > noise) {
      double rest = Math.abs(a - Math.rint(a / b) * b);
      a = b;
      b = rest;
    }
    // Dividing the larger again stops rounding from building up over many losses.
    return a == 0 ? 0 : larger / Math.rint(larger / a);
  }
}
