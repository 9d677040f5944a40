package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;

/**
 * Expected losses at every date from those at a few. When every name's cumulative hazard is a
 * multiple of one clock u, a loss is a smooth function of u, and the loss over u is close to a
 * polynomial in the cube root of u. Dates are added in Leja's order, each where the polynomial so
 * far is least certain, until one of them holds no surprise.
 */
final class DateInterpolation {
  /** The dates that are always integrated, and the most that the polynomial may rest on. */
  static final int FEWEST = 5;

  static final int MOST = 14;

  /** How far a name's curve may be from a multiple of the clock, as a share of its last value. */
  private static final double ROUNDING = 1e-9;

  /** The dates in the order in which they are added. */
  final int[] nodes = new int[MOST];

  /** How many the weights rest on. */
  int count;

  /** By date: the mean shape of the curves, which is 1 at maturity. */
  final double[] clock;

  /** At {@code node * dates + date}: the weight of a node's loss in a date's. */
  final double[] weights;

  private final FactorModel model;
  private final int dates;
  private final double[] root;

  /** At {@code node * dates + date}: what a surprise of 1 at a node adds to a date. */
  private final double[] basis;

  DateInterpolation(FactorModel model) {
    this.model = model;
    dates = model.dates;
    clock = new double[dates];
    root = new double[dates];
    weights = new double[MOST * dates];
    basis = new double[MOST * dates];
  }

  /** Orders the dates for the curves as they stand; false if these share no clock. */
  boolean start() {
    count = 0;
    if (dates < 2 * FEWEST || !findClock()) {
      return false;
    }
    for (int d = 0; d < dates; d++) {
      root[d] = Math.cbrt(clock[d]);
      basis[d] = clock[d];
    }
    nodes[0] = dates - 1;
    for (int n = 1; n < most(); n++) {
      int at = n * dates;
      int furthest = 0;
      for (int d = 0; d < dates; d++) {
        basis[at + d] = basis[at - dates + d] * (root[d] - root[nodes[n - 1]]);
        furthest =
            Math.abs(basis[at + d]) > Math.abs(basis[at + furthest]) * (1 + ROUNDING)
                ? d
                : furthest;
      }
      nodes[n] = furthest;
      double scale = 1 / basis[at + furthest];
      for (int d = 0; d < dates; d++) {
        basis[at + d] *= scale;
      }
    }
    return true;
  }

  /** Past this many, the rest may as well be integrated too. */
  int most() {
    return Math.min(MOST, dates - 2);
  }

  private boolean findClock() {
    double[] hazard = model.cumulativeHazard;
    boolean found = false;
    for (int first = 0; first < hazard.length; first += dates) {
      double last = hazard[first + dates - 1];
      if (last > 0 && !found) {
        found = true;
        for (int d = 0; d < dates; d++) {
          clock[d] = hazard[first + d] / last;
          if (!(clock[d] > (d == 0 ? 0 : clock[d - 1]) + ROUNDING)) {
            return false;
          }
        }
      }
      double allowed = ROUNDING * last;
      for (int d = 0; d < dates; d++) {
        if (!(Math.abs(hazard[first + d] - last * clock[d]) <= allowed)) {
          return false;
        }
      }
    }
    return found;
  }

  /** What the weights give for one output at a date, from the nodes' entries in a table. */
  double estimate(int date, double[] table, int outputs, int output) {
    double sum = 0;
    for (int n = 0; n < count; n++) {
      sum += weights[n * dates + date] * table[nodes[n] * outputs + output];
    }
    return sum;
  }

  /** Has the weights rest on the next node too. */
  void addNode() {
    int at = count * dates;
    for (int n = 0; n < at; n += dates) {
      double there = weights[n + nodes[count]];
      for (int d = 0; d < dates; d++) {
        weights[n + d] -= basis[at + d] * there;
      }
    }
    System.arraycopy(basis, at, weights, at, dates);
    count++;
  }
}
