package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.LegIntegrals;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Arrays;

/** Single-name CDS at par on a trade's own schedule: what hedges its spread risk. */
public final class CdsHedge {
  private static final double STEP_BP = 1e-3;

  private final ResolvedTrade payoff;
  private final LiveMarket market;
  private final double[] hazards;
  private final Shock shock = new Shock();
  private final LegIntegrals legs = new LegIntegrals();

  public CdsHedge(Valuation valuation) {
    payoff = valuation.payoff();
    market = valuation.market();
    hazards = new double[market.schedule.times.length];
  }

  /** The gain for 1 bp on bought protection of 1 on one of the payoff's names. */
  public double cs01(int name) {
    value(name, 0);
    double spread = legs.annuity > 0 ? legs.protection / legs.annuity : 0;
    value(name, STEP_BP);
    return market.state.defaulted.get(name)
        ? 0
        : (legs.protection - spread * legs.annuity) / STEP_BP;
  }

  /**
   * The same on an index of the names that have not defaulted, each weighted by its long notional
   * in all the pools.
   */
  public double indexCs01() {
    double sum = 0;
    double weights = 0;
    for (NameGroup nameGroup : payoff.nameGroups) {
      double share = Arrays.stream(nameGroup.shares).filter(each -> each > 0).sum();
      for (int name = nameGroup.from; name < nameGroup.to; name++) {
        sum += share * payoff.size[name] * cs01(name);
        weights += market.state.defaulted.get(name) ? 0 : share * payoff.size[name];
      }
    }
    return weights == 0 ? 0 : sum / weights;
  }

  private void value(int name, double bp) {
    int index = payoff.marketIndex[name];
    market.sample(index, shock.spread(bp, Shock.EVERY_QUOTE), hazards);
    legs.start(market.schedule, 1);
    for (int d = 0; d < hazards.length; d++) {
      double before = d == 0 ? 0 : hazards[d - 1];
      double alive = Math.exp(-before);
      double lost = -Math.expm1(before - hazards[d]);
      legs.addPeriod(
          market.schedule,
          d,
          alive,
          lost,
          hazards[d] - before,
          (1 - market.curve(index).recovery()) * alive * lost);
    }
  }
}
