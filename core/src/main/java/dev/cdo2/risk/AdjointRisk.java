package dev.cdo2.risk;

import dev.cdo2.InvalidInputException;
import dev.cdo2.curve.Shock;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Gradient;
import dev.cdo2.valuation.Valuation;
import org.jspecify.annotations.Nullable;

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

  /** For the write-downs, whose severities are what is recovered. */
  private final @Nullable Gradient mirrored;

  private final double[] byDate;
  private final double[] hazards;
  private final Shock shock = new Shock();

  public AdjointRisk(Position position) {
    this.position = position;
    market = position.valuation.market;
    gradient = new Gradient(market.portfolio);
    mirrored = position.valuation.mirror == null ? null : new Gradient(market.portfolio);
    byDate = new double[market.times.length];
    hazards = new double[market.times.length];
  }

  /** Runs the pass; false if the engine has none on this deal. */
  public boolean run(int tranche) {
    Valuation valuation = position.valuation;
    double[] table = position.table();
    gradient.clear();
    position.slopes(tranche, table, 0, byDate);
    if (!valuation.lossEngine().addGradient(tranche, byDate, 1, gradient)) {
      return false;
    }
    if (mirrored == null || valuation.mirror == null) {
      return true;
    }
    mirrored.clear();
    position.slopes(tranche, table, byDate.length, byDate);
    return valuation.mirror.lossEngine().addGradient(tranche, byDate, 1, mirrored);
  }

  /** Whether the pass gives one of the structure's names a slope that can be trusted. */
  public boolean covers(int name) {
    return market.portfolio.cumulativeHazard[name * hazards.length] >= LEAST_HAZARD;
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
    Structure structure = position.valuation.structure;
    double slope =
        structure.size[name]
            * ((mirrored == null ? 0 : mirrored.severity[name]) - gradient.severity[name]);
    if (!market.isBootstrapped(structure.marketIndex[name])) {
      return slope;
    }
    shock.none().recovery = -RECOVERY_STEP;
    return slope + alongCurve(name, shock) / -RECOVERY_STEP;
  }

  /** For 1 of beta. */
  public double beta(int name) {
    return gradient.beta[name] + (mirrored == null ? 0 : mirrored.beta[name]);
  }

  private double alongCurve(int name, Shock move) {
    market.sample(position.valuation.structure.marketIndex[name], move, hazards);
    double change = 0;
    for (int date = 0, at = name * hazards.length; date < hazards.length; date++, at++) {
      change +=
          (gradient.cumulativeHazard[at] + (mirrored == null ? 0 : mirrored.cumulativeHazard[at]))
              * (hazards[date] - market.portfolio.cumulativeHazard[at]);
    }
    return change;
  }
}
