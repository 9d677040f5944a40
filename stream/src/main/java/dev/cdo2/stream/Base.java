package dev.cdo2.stream;

import dev.cdo2.internal.quotes.QuoteLayout;
import dev.cdo2.internal.risk.Tangent;

/**
 * A trade's full price, from which estimates start, with its slopes and the market that it is of.
 */
final class Base {
  /** The ticks that it reflects. */
  long seen;

  /** False if the trade has no price on that market. */
  boolean priced;

  final double[] quotes;
  final Tangent tangent;

  /** Says which slopes those are, so that they are copied only when new. */
  long tangentAt = -1;

  /**
   * By group: how far it has moved since the slopes were taken. By tranche: the sum of those, by
   * size.
   */
  final double[] drift;

  final double[] allDrift;

  /** By tranche. */
  final double[] protection;

  final double[] annuity;
  final double[] value;
  final double[] upfrontPercent;

  Base(QuoteLayout layout, int tranches) {
    quotes = new double[layout.start[layout.groups]];
    tangent = new Tangent(layout, tranches);
    drift = new double[layout.groups];
    allDrift = new double[tranches];
    protection = new double[tranches];
    annuity = new double[tranches];
    value = new double[tranches];
    upfrontPercent = new double[tranches];
  }

  /** How far a group's quotes are from its own: the largest move, as a share of what is quoted. */
  double distance(QuoteLayout layout, int group, double[] other) {
    double most = 0;
    for (int q = layout.start[group]; q < layout.start[group + 1]; q++) {
      double move = tangent.weight[q] * Math.abs(other[q] - quotes[q]);
      most = move > most ? move : most;
    }
    return most;
  }

  /** What a tranche's errors are measured against: its protection leg, and 1 bp of premium. */
  double scale(int t) {
    return Math.abs(protection[t]) + 1e-4 * annuity[t] + Double.MIN_NORMAL;
  }
}
