package dev.cdo2.internal.skew;

/**
 * The calls on a pool's loss that its implied law must reprice at one date, kept free of arbitrage:
 * as a function of the strike they are convex, start at the mean with a slope of at least -1, and
 * end at 0 with the greatest loss. A call may count only in part, so that it can come and go
 * smoothly. It is used again without allocating.
 */
final class CallConstraints {
  /**
   * A call outside the range that is allowed is moved as far inside, up to this share of the range.
   */
  private static final double MARGIN = 0.01;

  /** Rising. The outer two points stand for the slopes beyond the ends. */
  private final double[] strikes;

  private final double[] calls;
  private final double[] weights;
  private int points;

  /** For up to so many calls besides the mean. */
  CallConstraints(int most) {
    strikes = new double[most + 4];
    calls = new double[strikes.length];
    weights = new double[strikes.length];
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
      weights[i] = 1;
    }
  }

  /**
   * Adds a call at a new strike, with a weight from 0 to 1, unless that strike is outside the pool.
   * One that is arbitrage, given those before it, is moved until it is not. Each of those limits it
   * as much as it counts itself.
   */
  void add(double strike, double call, double weight) {
    if (weight == 0 || strike <= 0 || strike >= strikes[points - 2] * (1 - 1e-6)) {
      return;
    }
    int at = 2;
    while (strikes[at] < strike) {
      at++;
    }
    double high = 0;
    double low = 0;
    for (double level = 0, next; level < 1; level = next) {
      next = weightAbove(level);
      int left = nearest(at, -1, level);
      int right = nearest(at - 1, 1, level);
      high += (next - level) * line(left, right, strike);
      low +=
          (next - level)
              * Math.max(
                  line(nearest(left, -1, level), left, strike),
                  line(right, nearest(right, 1, level), strike));
    }
    double allowed = Math.clamp(call, Math.min(low, high), high);
    double margin = MARGIN * Math.abs(high - low);
    insert(strikes, at, strike);
    insert(calls, at, allowed + Math.clamp(allowed - call, -margin, margin));
    insert(weights, at, weight);
    points++;
  }

  private void insert(double[] values, int at, double value) {
    System.arraycopy(values, at, values, at + 1, points - at);
    values[at] = value;
  }

  /** The least weight that is above a level. */
  private double weightAbove(double level) {
    double least = 1;
    for (int i = 0; i < points; i++) {
      least = weights[i] > level && weights[i] < least ? weights[i] : least;
    }
    return least;
  }

  /** The next point on one side whose weight is above a level. */
  private int nearest(int from, int side, double level) {
    int at = from + side;
    while (weights[at] <= level) {
      at += side;
    }
    return at;
  }

  /** The line through two points. */
  private double line(int from, int to, double strike) {
    return calls[from]
        + (calls[to] - calls[from]) * (strike - strikes[from]) / (strikes[to] - strikes[from]);
  }

  /** The tranches between its strikes, from 0 to the greatest loss. */
  int tranches() {
    return points - 3;
  }

  /** Where a tranche attaches; and the call there, with its weight. */
  double strike(int tranche) {
    return strikes[tranche + 1];
  }

  double call(int tranche) {
    return calls[tranche + 1];
  }

  double weight(int tranche) {
    return weights[tranche + 1];
  }
}
