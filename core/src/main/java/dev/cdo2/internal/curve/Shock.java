package dev.cdo2.internal.curve;

/**
 * A move of one name's market away from its quotes. It is reused, so that shocking allocates
 * nothing.
 */
public final class Shock {
  public static final int EVERY_QUOTE = -1;
  private static final double[] NONE = {};

  /**
   * Spreads are multiplied by the scale, and then the basis points are added, at one quote or at
   * all. None goes below 0.
   */
  public double scale = 1;

  public double bp;
  public int quote = EVERY_QUOTE;

  /**
   * By quote, a further scale and further basis points; both empty if the quotes have none of their
   * own.
   */
  public double[] scaleAt = NONE;

  public double[] bpAt = NONE;

  /** Added to the recovery, which stays within 0 and 1. The quotes stay as they are. */
  public double recovery;

  public boolean defaults;

  /** Added to the one {@link #quote} in its own unit, in a shock that does not last. */
  double nudge;

  /** Makes this no move, and returns it. */
  public Shock none() {
    return spread(0, EVERY_QUOTE);
  }

  /** Makes this a move of spreads alone, and returns it. */
  public Shock spread(double bp, int quote) {
    this.bp = bp;
    this.quote = quote;
    scaleAt = NONE;
    bpAt = NONE;
    scale = 1;
    recovery = 0;
    defaults = false;
    nudge = 0;
    return this;
  }

  /** Makes this a small move of one quote as it is given, and returns it. */
  public Shock nudge(double size, int quote) {
    spread(0, quote).nudge = size;
    return this;
  }

  /** Makes this the same move as another, and returns it. */
  public Shock copy(Shock other) {
    spread(other.bp, other.quote);
    scale = other.scale;
    scaleAt = other.scaleAt;
    bpAt = other.bpAt;
    recovery = other.recovery;
    defaults = other.defaults;
    return this;
  }

  /** What a spread at one of the quotes becomes. */
  double moved(double spreadBp, int k) {
    double moved = scale * spreadBp + (quote == EVERY_QUOTE || quote == k ? bp : 0);
    return Math.max(
        0, k < bpAt.length ? moved + scale * spreadBp * (scaleAt[k] - 1) + bpAt[k] : moved);
  }

  boolean movesSpreads() {
    return bp != 0 || scale != 1 || bpAt.length > 0;
  }

  public boolean isNone() {
    return !movesSpreads() && recovery == 0 && !defaults && nudge == 0;
  }
}
