package dev.cdo2.internal.skew;

/**
 * The calls on a pool's loss that its implied law must reprice at one date, kept free of arbitrage:
 * as a function of the strike they are convex, start at the mean with a slope of at least -1, and
 * end at 0 with the greatest loss. It is used again without allocating.
 */
final class CallConstraints {
  /**
   * A call outside the range that is allowed is moved as far inside, up to this share of the range.
   */
  private static final double MARGIN = 0.01;

  /** Rising. The outer two points stand for the slopes beyond the ends. */
  private final double[] strikes;

  private final double[] calls;
  private int points;

  /** For up to so many calls besides the mean. */
  CallConstraints(int most) {
    strikes = new double[most + 4];
    calls = new double[strikes.length];
  }

  /** The most tranches between its strikes. */
  int capacity() {
    return strikes.length - 3;
  }

  /** Forgets every call but the mean. */
  void start(double mean, double greatest) {
    points = 4;
    for (int i = 0; i < points; i++) {
      strikes[i] = (i - 1) * greatest;
      calls[i] = i > 1 ? 0 : mean - strikes[i];
    }
  }

  /** Whether a strike is within the pool, with no other within the gap. */
  boolean wants(double strike, double gap) {
    if (strike <= 0 || strike >= strikes[points - 2]) {
      return false;
    }
    int right = above(strike);
    return Math.min(strike - strikes[right - 1], strikes[right] - strike) > gap;
  }

  private int above(double strike) {
    int at = 2;
    while (strikes[at] < strike) {
      at++;
    }
    return at;
  }

  /**
   * Adds a call that it {@link #wants}. One that is arbitrage, given those before it, is moved
   * until it is not.
   */
  void add(double strike, double call) {
    int right = above(strike);
    double high = line(right - 1, strike);
    double low = Math.max(line(right - 2, strike), line(right, strike));
    double allowed = Math.clamp(call, Math.min(low, high), high);
    double margin = MARGIN * Math.abs(high - low);
    System.arraycopy(strikes, right, strikes, right + 1, points - right);
    System.arraycopy(calls, right, calls, right + 1, points - right);
    points++;
    strikes[right] = strike;
    calls[right] = allowed + Math.clamp(allowed - call, -margin, margin);
  }

  /** The line through one point and the next. */
  private double line(int from, double strike) {
    return calls[from]
        + (calls[from + 1] - calls[from])
            * (strike - strikes[from])
            / (strikes[from + 1] - strikes[from]);
  }

  /** The tranches between its strikes, from 0 to the greatest loss. */
  int tranches() {
    return points - 3;
  }

  /** Where a tranche attaches, and the call there. */
  double strike(int tranche) {
    return strikes[tranche + 1];
  }

  double call(int tranche) {
    return calls[tranche + 1];
  }
}
