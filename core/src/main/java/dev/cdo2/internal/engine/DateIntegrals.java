package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;
import java.util.Arrays;

/**
 * Runs a {@link FactorIntegral} on every date, or on as few as a {@link DateInterpolation} needs.
 */
final class DateIntegrals {
  /**
   * One surprise may be small by chance, so the one before it must be within this many times the
   * tolerance.
   */
  private static final double SURPRISE_BEFORE = 30;

  final DateInterpolation interpolation;

  /** By date: whether the last run integrated it. */
  final boolean[] integrated;

  private final FactorIntegral integral;
  private final double[] width;
  private boolean converged;

  DateIntegrals(FactorIntegral integral, FactorModel model, double[] width) {
    this.integral = integral;
    this.width = width;
    interpolation = new DateInterpolation(model);
    integrated = new boolean[model.dates];
  }

  /** Whether the last run left some dates to the interpolation. */
  boolean interpolated() {
    return interpolation.count > 0;
  }

  /**
   * Writes every date's losses, which must rise with time if it may interpolate; returns whether
   * they reached the tolerance.
   */
  boolean run(boolean falling, boolean mayInterpolate, double[] out) {
    integral.start(integrated.length, falling);
    Arrays.fill(integrated, false);
    converged = true;
    if (mayInterpolate && interpolation.start() && settle(out)) {
      fill(out);
    } else {
      interpolation.count = 0;
      for (int date = integrated.length - 1; date >= 0; date--) {
        integrate(date, out);
      }
    }
    return converged;
  }

  private void integrate(int date, double[] out) {
    if (!integrated[date]) {
      int near = next(date);
      for (int earlier = date - 1; earlier >= 0 && date - earlier < near - date; earlier--) {
        near = integrated[earlier] ? earlier : near;
      }
      converged &= integral.integrate(date, near, out);
      integrated[date] = true;
    }
  }

  /** The first integrated date after one; past the last date if there is none. */
  private int next(int date) {
    int later = date + 1;
    while (later < integrated.length && !integrated[later]) {
      later++;
    }
    return later;
  }

  private boolean settle(double[] out) {
    // From maturity back, so that each starts from the panels of a near date.
    for (int date = integrated.length - 1; date >= 0; date--) {
      for (int n = 0; n < DateInterpolation.FEWEST; n++) {
        if (interpolation.nodes[n] == date) {
          integrate(date, out);
        }
      }
    }
    double before = Double.POSITIVE_INFINITY;
    while (interpolation.count < interpolation.most()) {
      int date = interpolation.nodes[interpolation.count];
      integrate(date, out);
      double surprise = 0;
      for (int o = 0; o < width.length; o++) {
        double error =
            out[date * width.length + o] - interpolation.estimate(date, out, width.length, o);
        surprise = Math.max(surprise, Math.abs(error) / integral.allowedAtAnyDate(o));
      }
      interpolation.addNode();
      if (interpolation.count >= DateInterpolation.FEWEST
          && surprise <= 1
          && before <= SURPRISE_BEFORE) {
        return true;
      }
      before = surprise;
    }
    return false;
  }

  private void fill(double[] out) {
    int outputs = width.length;
    for (int date = 0; date < integrated.length; date++) {
      for (int o = 0, later = next(date); o < outputs && !integrated[date]; o++) {
        double earlier = date == 0 ? 0 : out[(date - 1) * outputs + o];
        out[date * outputs + o] =
            Math.min(
                out[later * outputs + o],
                Math.max(earlier, interpolation.estimate(date, out, outputs, o)));
      }
    }
  }

  /**
   * Fills the other dates of one output of any table that is as smooth as the losses, and starts
   * from a value.
   */
  void interpolateFrom(double start, double[] table, int o) {
    for (int date = 0; date < integrated.length; date++) {
      if (!integrated[date]) {
        double sum = start;
        for (int n = 0; n < interpolation.count; n++) {
          sum +=
              interpolation.weights[n * integrated.length + date]
                  * (table[interpolation.nodes[n] * width.length + o] - start);
        }
        table[date * width.length + o] = sum;
      }
    }
  }
}
