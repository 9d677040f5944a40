package dev.cdo2.internal.math;

/**
 * Between a cumulative hazard and a default probability, by short series where these are small.
 * Both are good to about 1e-15 of their value.
 */
public final class Chances {
  /** {@link #ofSmallHazard} holds up to this. */
  public static final double SMALL_HAZARD = 0.25;

  private Chances() {}

  /** The normal quantile of 1 - exp(-h), from the smaller tail. */
  public static double score(double h) {
    return h < Math.log(2) ? Normal.quantile(-Math.expm1(-h)) : -Normal.quantile(Math.exp(-h));
  }

  /** 1 - exp(-h). */
  public static double ofHazard(double h) {
    return h <= SMALL_HAZARD ? ofSmallHazard(h) : 1 - Math.exp(-h);
  }

  /** The same without a branch: Padé's form of degree 5, 2 t / (1 + t) with t = tanh(h / 2). */
  public static double ofSmallHazard(double h) {
    double square = h * h;
    double odd = h * (15_120 + square * (420 + square));
    return 2 * odd / (30_240 + square * (3360 + 30 * square) + odd);
  }

  /**
   * The hazard whose probability p is a share of another's: -ln(1 - p), as 2 atanh(p / (2 - p)).
   */
  public static double scaledHazard(double h, double share) {
    if (h > 0.2) {
      return -Math.log1p(-share * ofHazard(h));
    }
    double power = h * h;
    double odd = h * (15_120 + power * (420 + power));
    double s = share * odd / (30_240 + power * (3360 + 30 * power) + (1 - share) * odd);
    double x = s * s;
    double square = x * x;
    double low = 2 + 2.0 / 3 * x + square * (2.0 / 5 + 2.0 / 7 * x);
    double high = 2.0 / 9 + 2.0 / 11 * x + square * (2.0 / 13 + 2.0 / 15 * x);
    return s * (low + square * square * high);
  }
}
