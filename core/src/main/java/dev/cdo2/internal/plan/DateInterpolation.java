package dev.cdo2.internal.plan;

/**
 * Losses at every date from those at a few. With u the pools' expected loss, which is known at
 * every date, a loss over u is close to a polynomial in the square root of u. Dates are added in
 * Leja's order on the root of time, each where a polynomial is least certain, so the order depends
 * on the trade alone.
 */
final class DateInterpolation {
  /**
   * The first date is among the first so many; and the polynomial may rest on no more than the
   * next.
   */
  static final int WITH_THE_FIRST = 5;

  private static final int MOST = 16;

  /** The dates in the order in which they are added. */
  final int[] nodes;

  /** How many the polynomial rests on. */
  int count;

  /** By date: u, as a share of its value at maturity. */
  final double[] clock;

  /** At {@code node * dates + date}: what a surprise of 1 at a node adds to a date. */
  private final double[] basis;

  private final double[] root;
  private final int dates;

  DateInterpolation(double[] times) {
    dates = times.length;
    // Past this many, the rest may as well be integrated too.
    nodes = new int[Math.clamp(dates - 2L, 1, MOST)];
    clock = new double[dates];
    root = new double[dates];
    basis = new double[nodes.length * dates];
    double[] doubt = times.clone();
    nodes[0] = dates - 1;
    for (int n = 1; n < nodes.length; n++) {
      for (int d = 0; d < dates; d++) {
        doubt[d] *= Math.abs(Math.sqrt(times[d]) - Math.sqrt(times[nodes[n - 1]]));
      }
      for (int d = 0; d < dates && !(n == WITH_THE_FIRST - 1 && doubt[0] > 0); d++) {
        nodes[n] = doubt[d] > doubt[nodes[n]] * (1 + 1e-9) ? d : nodes[n];
      }
    }
  }

  /**
   * Starts on the {@link #clock}, which the caller has written in any unit; false if it stands
   * still somewhere.
   */
  boolean start() {
    count = 0;
    double last = clock[dates - 1];
    for (int d = 0; d < dates; d++) {
      clock[d] /= last;
      if (!(clock[d] > (d == 0 ? 0 : clock[d - 1]) + 1e-6)) {
        return false;
      }
      root[d] = Math.sqrt(clock[d]);
    }
    return true;
  }

  /** Has the polynomial rest on the next node too. */
  void addNode() {
    int at = count * dates;
    for (int d = 0; d < dates; d++) {
      basis[at + d] =
          count == 0 ? clock[d] : basis[at - dates + d] * (root[d] - root[nodes[count - 1]]);
    }
    double scale = 1 / basis[at + nodes[count]];
    for (int d = 0; d < dates; d++) {
      basis[at + d] *= scale;
    }
    count++;
  }

  /** Adds a surprise at the last node to a run of values by date, which lie a stride apart. */
  void add(double surprise, double[] values, int first, int stride) {
    for (int d = 0, at = (count - 1) * dates; d < dates; d++) {
      values[first + d * stride] += surprise * basis[at + d];
    }
  }

  /**
   * Takes out of what the polynomial misses of some known values that which the last node explains.
   */
  void reduce(double[] missed, int first) {
    add(-missed[first + nodes[count - 1]], missed, first, 1);
  }

  /** Writes, at {@code node * dates + date}, the weight of each node's value in each date's. */
  void weigh(double[] weights) {
    for (int next = 0; next < count; next++) {
      for (int n = 0; n < next; n++) {
        double there = weights[n * dates + nodes[next]];
        for (int d = 0; d < dates; d++) {
          weights[n * dates + d] -= basis[next * dates + d] * there;
        }
      }
      System.arraycopy(basis, next * dates, weights, next * dates, dates);
    }
  }
}
