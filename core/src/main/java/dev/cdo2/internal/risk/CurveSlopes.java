package dev.cdo2.internal.risk;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Arrays;

/**
 * Turns a gradient in a name's cumulative hazards into risk to its quotes and its recovery, without
 * allocating.
 */
final class CurveSlopes {
  /**
   * The steps from which a curve's slopes are taken. A bootstrap is solved to 1e-13, so they can be
   * small.
   */
  private static final double SPREAD_STEP_BP = 1e-4;

  private static final double RECOVERY_STEP = 1e-7;

  /**
   * With less cumulative hazard than this, a name's threshold moves too fast for a slope to say
   * anything.
   */
  private static final double LEAST_HAZARD = 1e-9;

  private final LiveMarket market;
  private final ResolvedTrade payoff;
  private final double[] slopes;
  private final Shock shock = new Shock();

  CurveSlopes(Valuation valuation) {
    market = valuation.market();
    payoff = valuation.payoff();
    slopes = new double[market.state.dates];
  }

  /** Whether a gradient gives a name a slope that can be trusted. */
  boolean covers(int name) {
    return market.model.cumulativeHazard[name * slopes.length] >= LEAST_HAZARD;
  }

  boolean coversAll() {
    boolean all = true;
    for (int name = 0; name < payoff.names; name++) {
      all &= covers(name);
    }
    return all;
  }

  /**
   * By date, in an array that is reused: the hazards' change for 1 bp, at one quote or at {@link
   * Shock#EVERY_QUOTE}.
   */
  double[] perBp(int name, int quote) {
    try {
      return along(name, shock.spread(SPREAD_STEP_BP, quote), SPREAD_STEP_BP);
    } catch (InvalidInputException leavesANegativeHazard) {
      return along(name, shock.spread(-SPREAD_STEP_BP, quote), -SPREAD_STEP_BP);
    }
  }

  /** The same for 1 of recovery, with the quotes held. */
  double[] perRecovery(int name) {
    if (!market.curve(payoff.marketIndex[name]).isBootstrapped()) {
      Arrays.fill(slopes, 0);
      return slopes;
    }
    shock.none().recovery = -RECOVERY_STEP;
    return along(name, shock, -RECOVERY_STEP);
  }

  private double[] along(int name, Shock move, double size) {
    market.sample(payoff.marketIndex[name], move, slopes);
    double scale = 1 / size;
    for (int date = 0; date < slopes.length; date++) {
      slopes[date] =
          (slopes[date] - market.model.cumulativeHazard[name * slopes.length + date]) * scale;
    }
    return slopes;
  }

  static double dot(Gradient gradient, int name, double[] change) {
    double sum = 0;
    for (int date = 0; date < change.length; date++) {
      sum += gradient.cumulativeHazard[name * change.length + date] * change[date];
    }
    return sum;
  }

  /** For 1 of recovery, given the hazards' change. */
  double recovery(Gradient gradient, int name, double[] change) {
    return dot(gradient, name, change)
        - (payoff.fixedRecovery.isPresent() ? 0 : payoff.size[name] * gradient.loss[name]);
  }
}
