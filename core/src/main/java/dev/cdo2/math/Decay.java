package dev.cdo2.math;

/** Integrals over a period in which something decays at a constant rate r. */
public final class Decay {
  private Decay() {}

  /** The integral of exp(-r u) over u in [0, 1]. */
  public static double mean(double r) {
    return r == 0 ? 1 : -Math.expm1(-r) / r;
  }

  /** The integral of u exp(-r u) over u in [0, 1]. */
  public static double meanElapsed(double r) {
    return Math.abs(r) < 0.01
        ? 0.5 - r * (1.0 / 3 - r * (1.0 / 8 - r * (1.0 / 30 - r * (1.0 / 144 - r / 840))))
        : (mean(r) - Math.exp(-r)) / r;
  }
}
