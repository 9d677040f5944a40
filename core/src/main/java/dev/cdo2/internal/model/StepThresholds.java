package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.Normal;
import java.util.Arrays;

/**
 * The thresholds at which a model's {@link Steps} end, each worked out when it is first wanted on a
 * market. Current ones are only read.
 */
public final class StepThresholds {
  /** As {@link LossShape#shares}. */
  public final double[] shares;

  private final FactorModel model;

  /**
   * Pairs of a threshold and what it was worked out from. A Gaussian one rests on the hazard alone,
   * so all such models of some names share them.
   */
  private final double[] known;

  StepThresholds(FactorModel model) {
    this.model = model;
    CreditState state = model.state;
    shares = state.shape == null ? new double[] {1} : state.shape.shares();
    if (model.copula.gaussian && state.gaussianSteps.length > 0) {
      known = state.gaussianSteps;
    } else {
      known = new double[2 * model.cumulativeHazard.length * shares.length];
      Arrays.fill(known, -1);
      state.gaussianSteps = model.copula.gaussian ? known : state.gaussianSteps;
    }
  }

  /** At a date, for one of the shares by its position. */
  public double at(int name, int date, int share) {
    if (date == Steps.SURVIVES) {
      return Double.POSITIVE_INFINITY;
    }
    double hazard = model.cumulativeHazard[name * model.dates + date];
    double source = model.copula.gaussian ? hazard : model.state.movedAt[name];
    int at = 2 * ((name * model.dates + date) * shares.length + share);
    if (known[at + 1] != source) {
      known[at] = solve(name, hazard, shares[share]);
      known[at + 1] = source;
    }
    return known[at];
  }

  private double solve(int name, double hazard, double share) {
    double chance = share * Chances.ofHazard(hazard);
    return model.copula.gaussian && chance > 0 && chance < 0.5
        ? Normal.quantile(chance)
        : model.threshold(name, share == 1 ? hazard : Chances.scaledHazard(hazard, share));
  }

  /** Works them all out, so that several threads can then read them. */
  public void prepare() {
    for (int at = 0; at < known.length / 2; at++) {
      var _ =
          at(
              at / shares.length / model.dates,
              at / shares.length % model.dates,
              at % shares.length);
    }
  }

  /** What a name adds by a date if its latent variable has a value. The steps are overwritten. */
  public double added(int name, int date, double latent, Steps steps) {
    for (int s = 0, count = model.steps(name, date, steps).count; s < count; s++) {
      if (steps.date[s] == Steps.SURVIVES || latent < at(name, steps.date[s], steps.share[s])) {
        return steps.value[s];
      }
    }
    return 0;
  }
}
