package dev.cdo2.internal.risk;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.Gradient;

/** Every name's first-order risk on one tranche, from one adjoint pass, without allocating. */
public final class AdjointRisk {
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

  private final Position position;
  private final LiveMarket market;
  private final Gradient gradient;

  private final double[] byRow;
  private final double[] hazards;
  private final Shock shock = new Shock();

  public AdjointRisk(Position position) {
    this.position = position;
    market = position.valuation.market();
    gradient = new Gradient(market.model);
    byRow = new double[position.valuation.payoff().sides() * market.state.dates];
    hazards = new double[market.state.dates];
  }

  /** Runs the pass; false if the engine has none on this deal. */
  public boolean run(int tranche) {
    position.slopes(tranche, position.table(), byRow);
    gradient.clear();
    return position.valuation.lossEngine().addGradient(tranche, byRow, 1, gradient);
  }

  /** Whether the pass gives one of the payoff's names a slope that can be trusted. */
  public boolean covers(int name) {
    return market.model.cumulativeHazard[name * hazards.length] >= LEAST_HAZARD;
  }

  /** For 1 bp, at one quote or at {@link Shock#EVERY_QUOTE}. */
  public double spread(int name, int quote) {
    try {
      return alongCurve(name, shock.spread(SPREAD_STEP_BP, quote)) / SPREAD_STEP_BP;
    } catch (InvalidInputException leavesANegativeHazard) {
      return alongCurve(name, shock.spread(-SPREAD_STEP_BP, quote)) / -SPREAD_STEP_BP;
    }
  }

  /** For 1 of recovery, with the quotes held. */
  public double recovery(int name) {
    ResolvedTrade payoff = position.valuation.payoff();
    double slope = -payoff.size[name] * gradient.loss[name];
    if (!market.isBootstrapped(payoff.marketIndex[name])) {
      return slope;
    }
    shock.none().recovery = -RECOVERY_STEP;
    return slope + alongCurve(name, shock) / -RECOVERY_STEP;
  }

  /** For 1 of beta. */
  public double beta(int name) {
    return gradient.beta[name];
  }

  private double alongCurve(int name, Shock move) {
    market.sample(position.valuation.payoff().marketIndex[name], move, hazards);
    double change = 0;
    for (int date = 0, at = name * hazards.length; date < hazards.length; date++, at++) {
      change += gradient.cumulativeHazard[at] * (hazards[date] - market.model.cumulativeHazard[at]);
    }
    return change;
  }
}
