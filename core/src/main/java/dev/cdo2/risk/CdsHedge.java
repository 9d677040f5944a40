package dev.cdo2.risk;

import dev.cdo2.curve.Shock;
import dev.cdo2.deal.Holding;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Structure;
import dev.cdo2.math.Decay;
import dev.cdo2.valuation.Valuation;
import java.util.Arrays;

/** Single-name CDS at par on a trade's own schedule: what hedges its spread risk. */
public final class CdsHedge {
  private static final double STEP_BP = 1e-3;

  private final Structure structure;
  private final LiveMarket market;
  private final double[] hazards;
  private final Shock shock = new Shock();
  private double protection;
  private double annuity;

  public CdsHedge(Valuation valuation) {
    structure = valuation.structure;
    market = valuation.market;
    hazards = new double[market.times.length];
  }

  /** The gain for 1 bp on bought protection of 1 on one of the structure's names. */
  public double cs01(int name) {
    value(name, 0);
    double spread = annuity > 0 ? protection / annuity : 0;
    value(name, STEP_BP);
    return market.defaulted[name] ? 0 : (protection - spread * annuity) / STEP_BP;
  }

  /**
   * The same on an index of the names that have not defaulted, each weighted by its long notional
   * in all the pools.
   */
  public double indexCs01() {
    double sum = 0;
    double weights = 0;
    for (Holding holding : structure.holdings) {
      double share = Arrays.stream(holding.shares).filter(each -> each > 0).sum();
      for (int name = holding.from; name < holding.to; name++) {
        sum += share * structure.size[name] * cs01(name);
        weights += market.defaulted[name] ? 0 : share * structure.size[name];
      }
    }
    return weights == 0 ? 0 : sum / weights;
  }

  private void value(int name, double bp) {
    int index = structure.marketIndex[name];
    market.sample(index, shock.spread(bp, Shock.EVERY_QUOTE), hazards);
    protection = 0;
    annuity = -market.timeline.accrued() * market.settlementDiscount();
    for (int d = 0; d < hazards.length; d++) {
      double accrual = market.timeline.periods().get(d).accrual();
      double accrued = d == 0 ? market.timeline.accrued() : 0;
      double opening = d == 0 ? 1 : market.discountFactors[d - 1];
      double before = d == 0 ? 0 : hazards[d - 1];
      double flow = (hazards[d] - before) * Math.exp(-before) * opening;
      double rate = hazards[d] - before + Math.log(opening / market.discountFactors[d]);
      protection += (1 - market.recovery(index)) * flow * Decay.mean(rate);
      annuity +=
          accrual * market.paymentDiscounts[d] * Math.exp(-hazards[d])
              + flow * (accrued * Decay.mean(rate) + (accrual - accrued) * Decay.meanElapsed(rate));
    }
  }
}
