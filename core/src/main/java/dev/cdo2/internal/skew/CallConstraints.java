package dev.cdo2.internal.skew;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The calls on a pool's loss that its implied law must reprice at one date, kept free of arbitrage:
 * as a function of the strike they are convex, start at the mean with a slope of at least -1, and
 * end at 0 with the greatest loss.
 */
final class CallConstraints {
  /**
   * A call outside the range that is allowed is moved as far inside, up to this share of the range.
   */
  private static final double MARGIN = 0.01;

  private final NavigableMap<Double, Double> calls = new TreeMap<>();
  private final double greatest;

  CallConstraints(double mean, double greatest) {
    this.greatest = greatest;
    // The outer two points stand for the slopes beyond the ends.
    calls.putAll(Map.of(-greatest, mean + greatest, 0.0, mean, greatest, 0.0, 2 * greatest, 0.0));
  }

  /**
   * Adds a call, unless another lies within the gap. One that is arbitrage, given those before it,
   * is moved until it is not.
   */
  void add(double strike, double call, double gap) {
    if (strike <= 0 || strike >= greatest) {
      return;
    }
    double left = Objects.requireNonNull(calls.floorKey(strike));
    double right = Objects.requireNonNull(calls.ceilingKey(strike));
    if (Math.min(strike - left, right - strike) <= gap) {
      return;
    }
    double high = line(left, right, strike);
    double low =
        Math.max(
            line(Objects.requireNonNull(calls.lowerKey(left)), left, strike),
            line(right, Objects.requireNonNull(calls.higherKey(right)), strike));
    double allowed = Math.clamp(call, Math.min(low, high), high);
    calls.put(
        strike,
        allowed
            + Math.clamp(
                allowed - call, -MARGIN * Math.abs(high - low), MARGIN * Math.abs(high - low)));
  }

  private double line(double from, double to, double strike) {
    return call(from) + (call(to) - call(from)) * (strike - from) / (to - from);
  }

  double call(double strike) {
    return Objects.requireNonNull(calls.get(strike));
  }

  /** Rising from 0 to the greatest loss. */
  double[] strikes() {
    return calls.subMap(0.0, true, greatest, true).keySet().stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }
}
