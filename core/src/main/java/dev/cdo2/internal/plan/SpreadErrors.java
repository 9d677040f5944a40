package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.Losses;

/**
 * How errors in a table of expected losses move the tranches' spreads. It does not look at rates,
 * so that a move of those alone leaves the table as it is.
 */
final class SpreadErrors {
  /**
   * What {@code exact} keeps to unless it says otherwise: a share of the spread, or else a rate.
   */
  static final double PROMISE = 5e-4;

  private static final double PROMISED_RATE = 0.02e-4;

  /**
   * An error before maturity moves a spread through discounting, at up to about this rate, and
   * through the premium.
   */
  private static final double RATE = 0.08;

  /**
   * The dates' errors have no common sign, and at most about this share of their mean size is left.
   */
  private static final double UNCANCELLED = 0.6;

  private final double[] width;
  private final double[] times;

  SpreadErrors(double[] width, double[] times) {
    this.width = width;
    this.times = times;
  }

  private double years() {
    return times[times.length - 1];
  }

  /** A period's share of the trade's life. */
  double period(int date) {
    return (times[date] - (date == 0 ? 0 : times[date - 1])) / years();
  }

  /**
   * What a tranche is expected to lose after the first date, or by it if there is no other. The
   * protection leg has at least that.
   */
  double scale(double[] table, int t) {
    double after =
        table[(times.length - 1) * width.length + t] - (times.length == 1 ? 0 : table[t]);
    return Math.max(Math.abs(after), 1e-6 * width[t]);
  }

  /** The mean of what is left of a tranche. */
  double outstanding(double[] table, int t) {
    double left = width[t];
    for (int d = 0; d < times.length; d++) {
      left -= period(d) * table[d * width.length + t];
    }
    return Math.max(1e-6 * width[t], left);
  }

  /**
   * The relative error in a spread from an error of its {@link #scale} on every date before
   * maturity.
   */
  double lever(double[] table, int t) {
    return RATE * years() + scale(table, t) / outstanding(table, t);
  }

  /**
   * The worst tranche's error as a share of its spread, from the errors that the engine states on
   * some dates. A spread so small that the promised rate is the looser counts as that large.
   *
   * @param realised by tranche, what it has lost already
   */
  double worst(Losses losses, boolean[] stated, double[] realised, boolean floored) {
    double worst = 0;
    int last = (times.length - 1) * width.length;
    for (int t = 0; t < width.length; t++) {
      double sum = 0;
      int count = 0;
      for (int d = 0; d < times.length; d++) {
        sum += stated[d] ? losses.error[d * width.length + t] : 0;
        count += stated[d] ? 1 : 0;
      }
      double protection =
          Math.max(Math.abs(losses.expected[last + t] - realised[t]), 1e-12 * width[t]);
      double outstanding = outstanding(losses.expected, t);
      double error =
          losses.error[last + t]
              + (count < 3 ? 1 : UNCANCELLED)
                  * sum
                  / count
                  * (RATE * years() + protection / outstanding);
      double least = 0.7 * PROMISED_RATE * years() * outstanding / PROMISE;
      worst =
          Math.max(
              worst,
              floored || error < PROMISE * least
                  ? error / Math.max(protection, least)
                  : error / protection);
    }
    return worst;
  }
}
