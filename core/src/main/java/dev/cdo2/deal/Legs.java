package dev.cdo2.deal;

import dev.cdo2.math.Decay;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.PremiumNotional;
import dev.cdo2.trade.Timeline;
import dev.cdo2.trade.Trade;
import java.util.Arrays;

/**
 * Turns a tranche's expected losses by date into its protection leg and its clean risky annuity.
 */
public final class Legs {
  /** Keeps the log of a wiped-out tranche finite, as a share of its notional. */
  private static final double LEAST_OUTSTANDING = 1e-12;

  /**
   * By tranche: what names that have already defaulted have cost it, and written down from its top.
   */
  public final double[] realised;

  public final double[] writtenDown;

  private final Structure structure;
  private final LiveMarket market;
  private final LegConvention convention;
  private final double[] accruals;
  private final double[] notional;
  private final double[] sums;
  private double protection;
  private double annuity;

  public Legs(Trade trade, Structure structure, LiveMarket market) {
    this.structure = structure;
    this.market = market;
    convention = trade.legs();
    accruals = market.timeline.periods().stream().mapToDouble(Timeline.Entry::accrual).toArray();
    boolean own = trade.premiumNotional() == PremiumNotional.TRANCHE;
    notional = Arrays.stream(structure.width).map(width -> own ? width : structure.base).toArray();
    realised = new double[structure.tranches];
    writtenDown = new double[structure.tranches];
    sums = new double[structure.sums];
    season();
  }

  /** Works out {@link #realised} from the recoveries as they stand. */
  public void season() {
    Arrays.fill(sums, 0);
    for (int h = 0; h < structure.holdings.length && market.defaults > 0; h++) {
      Holding holding = structure.holdings[h];
      for (int name = holding.from; name < holding.to; name++) {
        for (int j = 0; market.defaulted[name] && j < holding.pools.length; j++) {
          sums[holding.pools[j]] += holding.shares[j] * market.portfolio.severity[name];
        }
      }
    }
    if (structure.isBasket()) {
      seasonBasket();
      return;
    }
    double top = structure.topLoss(sums);
    for (int t = 0; t < realised.length; t++) {
      realised[t] = structure.trancheLoss(t, top);
    }
  }

  /**
   * Only a shock defaults a basket's names. They do so together, so the n-th has their mean loss.
   */
  private void seasonBasket() {
    for (int t = 0; t < realised.length; t++) {
      boolean triggered = structure.nth[t] <= market.defaults;
      realised[t] = triggered ? sums[0] / market.defaults : 0;
      writtenDown[t] = triggered ? notional[t] - realised[t] : 0;
    }
  }

  /** What is left today of the notional on which the premium accrues. */
  public double outstanding(int tranche) {
    double left = notional[tranche] - realised[tranche] - writtenDown[tranche];
    return left > 1e-9 * notional[tranche] ? left : 0;
  }

  /**
   * Values one tranche from losses at {@code date * tranches + tranche}. A second table after the
   * first, if there is one, holds notional that was written down without being paid.
   */
  public void value(int tranche, double[] losses) {
    protection = 0;
    annuity = -market.timeline.accrued() * market.settlementDiscount() * outstanding(tranche);
    int table = accruals.length * notional.length;
    double paidBefore = realised[tranche];
    double goneBefore = paidBefore + writtenDown[tranche];
    for (int d = 0; d < accruals.length && outstanding(tranche) > 0; d++) {
      int at = d * notional.length + tranche;
      double paid = losses[at];
      double gone =
          Math.min(
              notional[tranche] * (1 - LEAST_OUTSTANDING),
              losses.length > table ? paid + losses[table + at] : paid);
      double outstanding = notional[tranche] - gone;
      // What had accrued before today is owed on all of today's notional, whenever a loss comes.
      double accrued = d == 0 ? market.timeline.accrued() : 0;
      annuity += accruals[d] * market.paymentDiscounts[d] * outstanding;
      if (convention == LegConvention.PERIOD_END) {
        protection += market.paymentDiscounts[d] * (paid - paidBefore); // Kreinin 2.6
        annuity += accrued * market.paymentDiscounts[d] * (gone - goneBefore);
      } else {
        // Li and Liang 3.1: notional and discount factor each decay at one rate within the period.
        double decay = Math.log1p((gone - goneBefore) / outstanding);
        double openingDiscount = d == 0 ? 1 : market.discountFactors[d - 1];
        double rate = decay + Math.log(openingDiscount / market.discountFactors[d]);
        protection += (paid - paidBefore) * openingDiscount * Decay.mean(rate) / Decay.mean(decay);
        annuity +=
            decay
                * openingDiscount
                * (notional[tranche] - goneBefore)
                * (accrued * Decay.mean(rate) + (accruals[d] - accrued) * Decay.meanElapsed(rate));
      }
      paidBefore = paid;
      goneBefore = gone;
    }
  }

  /** The present value of the losses to come of the tranche last valued, in money. */
  public double protection() {
    return protection;
  }

  /**
   * The present value of a premium of 100% a year on the tranche last valued, less accrued, in
   * money.
   */
  public double annuity() {
    return annuity;
  }

  /** It is 0 for a tranche that is used up. */
  public double parSpreadBp() {
    return annuity == 0 ? 0 : 1e4 * protection / annuity;
  }
}
