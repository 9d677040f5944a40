package dev.cdo2.internal.plan;

import java.util.stream.IntStream;

/**
 * The dates on which a loss's slopes are worked out when the names' curves differ in shape, with
 * cubics in time between them. Every date keeps its own weight and its own hazards, so one quote's
 * risk stays with that quote; only the slope of a date's loss in that date's hazards is
 * interpolated, and that is smooth.
 */
final class SlopeDates {
  /** The widest gap before a date, in years and as a share of its time. */
  private static final double MOST_YEARS = 0.8;

  private static final double MOST_SHARE = 0.31;
  private static final int POINTS = 4;

  /** From maturity back. */
  final int[] nodes;

  /** At {@code node * dates + date}: the weight of a node's value in a date's. */
  final double[] weights;

  SlopeDates(double[] times) {
    this(
        times, IntStream.iterate(times.length - 1, date -> date >= 0, date -> before(times, date)));
  }

  /** On some dates, the first and the last among them. */
  SlopeDates(double[] times, IntStream dates) {
    nodes = dates.map(date -> -date).sorted().map(date -> -date).toArray();
    weights = new double[nodes.length * times.length];
    for (int date = times.length - 1, next = 0; date >= 0; date--) {
      next += nodes[next] > date ? 1 : 0;
      int from = Math.clamp(next - POINTS / 2, 0, Math.max(0, nodes.length - POINTS));
      int to = Math.min(nodes.length, from + POINTS);
      for (int n = from; n < to; n++) {
        double weight = 1;
        for (int other = from; other < to; other++) {
          weight *=
              other == n
                  ? 1
                  : (times[date] - times[nodes[other]]) / (times[nodes[n]] - times[nodes[other]]);
        }
        weights[n * times.length + date] = weight;
      }
    }
  }

  private static int before(double[] times, int date) {
    int before = date - 1;
    while (before > 0
        && times[date] - times[before - 1] <= Math.min(MOST_YEARS, MOST_SHARE * times[date])) {
      before--;
    }
    return before;
  }
}
