package dev.cdo2.internal.model;

import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.Normal;

/**
 * Roughly where the names' default thresholds lie on a date, and how far apart. Every model of the
 * names reads the one that their {@link CreditState} keeps.
 */
public final class HazardSpread {
  /** A typical normal threshold, and the thresholds' deviation. */
  public double threshold;

  public double deviation;

  /** The deviation of the logs of the cumulative hazards. */
  public double ofLogs;

  /** Of a large pool, about so many names are looked at. */
  private static final int SAMPLE = 128;

  private long version = -1;

  HazardSpread follow(CreditState state, int date) {
    if (version != state.changeVersion) {
      version = state.changeVersion;
      measure(state.cumulativeHazard, date, state.dates);
    }
    return this;
  }

  private void measure(double[] hazard, int date, int dates) {
    double sum = 0;
    double squares = 0;
    double total = 0;
    int count = 0;
    int stride = dates * (hazard.length / dates / SAMPLE | 1);
    for (int at = date; at < hazard.length; at += stride) {
      if (hazard[at] < HazardCurves.CERTAIN) {
        // A double's bits are a logarithm to base 2, with lines between the powers.
        double log =
            ((int) (Double.doubleToRawLongBits(hazard[at] + 1e-7) >> 32) * 0x1p-20 - 1022.943)
                * Math.log(2);
        sum += log;
        squares += log * log;
        total += hazard[at] < 1 ? hazard[at] : 1;
        count++;
      }
    }
    double mean = sum / count;
    double chance = Math.min(0.99, Chances.ofHazard(Math.exp(mean)));
    double middle = Normal.quantile(chance);
    ofLogs = Math.sqrt(Math.max(0, squares / count - mean * mean));
    deviation = ofLogs * Math.exp(mean) * (1 - chance) / Normal.density(middle);
    // A few distressed names raise the mean loss by more than the deviation says.
    threshold =
        (middle
                + Math.sqrt(1 + deviation * deviation)
                    * Normal.quantile(Chances.ofHazard(total / count + 1e-7)))
            / 2;
  }
}
