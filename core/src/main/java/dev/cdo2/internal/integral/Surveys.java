package dev.cdo2.internal.integral;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.HazardSpread;
import dev.cdo2.internal.spi.Localised;
import dev.cdo2.internal.spi.Refinable;

/**
 * Fills a {@link Survey} for a {@link Window}. Maturity's pools are surveyed. On an earlier date
 * they look much the same further down the factor, so that survey is moved there, unless the names'
 * hazards are spread very differently. A rule checks its own nodes, so a poor guess costs only
 * time.
 *
 * <p>If the names' thresholds have the mean c and the deviation t, the pool's mean loss is a
 * function of (c - beta x) / sqrt(1 - beta^2 + t^2).
 */
final class Surveys {
  private static final int NODES = Panel.NODES;

  /** The most that the deviation of the log hazards may differ from that at maturity. */
  private static final double MOST_CHANGE = 0.45;

  /** Outside these a moved survey is too far off. */
  private static final double LEAST_BETA = 0.2;

  private static final double MOST_BETA = 0.92;

  private final Localised method;
  private final Window window;
  private final FactorModel model;
  private final double[] atMaturity = new double[NODES];
  private final double[] moved = new double[NODES];
  private boolean hasMaturity;

  /**
   * The survey of maturity, which other rules on the same method may write over; and the market
   * that it is of.
   */
  private final double[] mean;

  private final double[] variance;
  private long surveyedAt = -1;

  Surveys(Localised method, Window window, FactorModel model) {
    this.method = method;
    this.window = window;
    this.model = model;
    mean = method.survey().mean.clone();
    variance = mean.clone();
  }

  /** Fits the window on a date; false if every strike is out of reach. */
  boolean fit(int date, boolean maturity) {
    if (!maturity && hasMaturity && guess(date) && window.fit(false)) {
      return true;
    }
    window.aim(date);
    if (maturity && date == model.dates - 1 && surveyedAt == model.state.version()) {
      restore();
    } else {
      method.survey(date, window.probes);
    }
    boolean found = window.fit(maturity);
    if (!maturity) {
      window.forget();
      return found;
    }
    surveyedAt =
        date == model.dates - 1 && method instanceof Refinable ? model.state.version() : -1;
    System.arraycopy(method.survey().mean, 0, mean, 0, mean.length);
    System.arraycopy(method.survey().variance, 0, variance, 0, mean.length);
    hasMaturity =
        !window.isAnyPassed()
            && model.regimes.length == 1
            && model.copula.normalLaws
            && window.beta() > LEAST_BETA
            && window.beta() < MOST_BETA;
    if (hasMaturity) {
      System.arraycopy(window.probes, 0, atMaturity, 0, NODES);
    }
    return found;
  }

  private void restore() {
    System.arraycopy(mean, 0, method.survey().mean, 0, mean.length);
    System.arraycopy(variance, 0, method.survey().variance, 0, mean.length);
  }

  private boolean guess(int date) {
    restore();
    HazardSpread last = model.state.spread(model.dates - 1);
    HazardSpread now = model.state.spread(date);
    double beta = window.beta();
    double scale =
        Math.sqrt((1 - beta * beta + variance(now)) / (1 - beta * beta + variance(last)));
    double from = model.thresholdAt(0, last.threshold);
    double to = model.thresholdAt(0, now.threshold);
    for (int i = 0; i < NODES; i++) {
      moved[i] = (to + (beta * atMaturity[i] - from) * scale) / beta;
    }
    window.aimAt(moved);
    return Math.abs(now.ofLogs - last.ofLogs) <= MOST_CHANGE;
  }

  /** The thresholds', which a Student t copula stretches. */
  private double variance(HazardSpread scores) {
    double deviation =
        model.copula.gaussian
            ? scores.deviation
            : (model.thresholdAt(0, scores.threshold + scores.deviation)
                    - model.thresholdAt(0, scores.threshold - scores.deviation))
                / 2;
    return deviation * deviation;
  }
}
