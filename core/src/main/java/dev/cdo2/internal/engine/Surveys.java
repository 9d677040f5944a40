package dev.cdo2.internal.engine;

import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.spi.Localised;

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
   * Of the date last measured: c, the square root above, and the deviation of the log hazards; and
   * the same at maturity.
   */
  private double threshold;

  private double scale;
  private double deviation;
  private double lastThreshold;
  private double lastScale;
  private double lastDeviation;

  Surveys(Localised method, Window window, FactorModel model) {
    this.method = method;
    this.window = window;
    this.model = model;
  }

  /** Fits the window on a date; false if every strike is out of reach. */
  boolean fit(int date, boolean maturity) {
    if (!maturity && hasMaturity && guess(date) && window.fit(false)) {
      return true;
    }
    window.aim(date);
    method.survey(date, window.probes);
    boolean found = window.fit(maturity);
    hasMaturity =
        maturity && !window.isAnyPassed() && model.regimes.length == 1 && window.beta() > LEAST_BETA && window.beta() < MOST_BETA;
    if (hasMaturity) {
      System.arraycopy(window.probes, 0, atMaturity, 0, NODES);
      threshold = Double.NaN;
    }
    return found;
  }

  private boolean guess(int date) {
    if (Double.isNaN(threshold)) {
      measure(model.dates - 1);
      lastThreshold = threshold;
      lastScale = scale;
      lastDeviation = deviation;
    }
    measure(date);
    for (int i = 0; i < NODES; i++) {
      moved[i] =
          (threshold + (window.beta() * atMaturity[i] - lastThreshold) * scale / lastScale)
              / window.beta();
    }
    window.aimAt(moved);
    return Math.abs(deviation - lastDeviation) <= MOST_CHANGE;
  }

  private void measure(int date) {
    double[] hazard = model.cumulativeHazard;
    double sum = 0;
    double squares = 0;
    double total = 0;
    int count = 0;
    for (int at = date; at < hazard.length; at += model.dates) {
      if (hazard[at] < HazardCurves.CERTAIN) {
        // A double's bits are a logarithm to base 2, with lines between the powers.
        double log =
            (Double.doubleToRawLongBits(hazard[at] + 1e-7) * 0x1p-52 - 1022.943) * Math.log(2);
        sum += log;
        squares += log * log;
        total += hazard[at] < 1 ? hazard[at] : 1;
        count++;
      }
    }
    double mean = sum / count;
    double chance = Math.min(0.99, Chances.ofHazard(Math.exp(mean)));
    deviation = Math.sqrt(Math.max(0, squares / count - mean * mean));
    threshold = Normal.quantile(chance);
    double spread = deviation * Math.exp(mean) * (1 - chance) / Normal.density(threshold);
    // A few distressed names raise the mean loss by more than the deviation says.
    threshold =
        (threshold
                + Math.sqrt(1 + spread * spread)
                    * Normal.quantile(Chances.ofHazard(total / count + 1e-7)))
            / 2;
    scale = Math.sqrt(1 - window.beta() * window.beta() + spread * spread);
  }
}
