package dev.cdo2.deal;

import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.PremiumNotional;
import dev.cdo2.trade.Trade;
import java.util.Arrays;

/** Turns a tranche's expected losses by date into its protection leg and risky annuity. */
public final class Legs {
  /** Keeps the log of a wiped-out tranche finite, as a share of its notional. */
  private static final double LEAST_OUTSTANDING = 1e-12;

  private final LegConvention convention;
  private final double[] times;
  private final double[] discount;
  private final double[] notional;
  private double protection;
  private double annuity;

  public Legs(Trade trade, Structure structure, LiveMarket market) {
    convention = trade.legs();
    times = market.times;
    discount = market.discountFactors;
    notional = new double[structure.tranches];
    boolean own = trade.premiumNotional() == PremiumNotional.TRANCHE;
    Arrays.setAll(notional, t -> own ? structure.width[t] : structure.base);
  }

  /**
   * Values one tranche from losses at {@code date * tranches + tranche}. A second table after the
   * first, if there is one, holds notional that was written down without being paid.
   */
  public void value(int tranche, double[] losses) {
    int table = times.length * notional.length;
    double least = LEAST_OUTSTANDING * notional[tranche];
    double paidBefore = 0;
    double goneBefore = 0;
    protection = 0;
    annuity = 0;
    for (int d = 0; d < times.length; d++) {
      int at = d * notional.length + tranche;
      double period = times[d] - (d == 0 ? 0 : times[d - 1]);
      double paid = losses[at];
      double gone =
          Math.min(
              notional[tranche] - least, losses.length > table ? paid + losses[table + at] : paid);
      double outstanding = notional[tranche] - gone;
      annuity += period * discount[d] * outstanding;
      if (convention == LegConvention.PERIOD_END) {
        protection += discount[d] * (paid - paidBefore); // Kreinin 2.6
      } else {
        // Li and Liang 3.1: notional and discount factor each decay at one rate within the period.
        double decay = Math.log1p((gone - goneBefore) / outstanding);
        double openingDiscount = d == 0 ? 1 : discount[d - 1];
        double rate = decay + Math.log(openingDiscount / discount[d]);
        protection += (paid - paidBefore) * openingDiscount * meanDecay(rate) / meanDecay(decay);
        annuity +=
            decay * openingDiscount * (notional[tranche] - goneBefore) * period * meanElapsed(rate);
      }
      paidBefore = paid;
      goneBefore = gone;
    }
  }

  /** The integral of exp(-r u) over u in [0, 1]. */
  private static double meanDecay(double r) {
    return r == 0 ? 1 : -Math.expm1(-r) / r;
  }

  /** The integral of u exp(-r u) over u in [0, 1]. */
  private static double meanElapsed(double r) {
    return Math.abs(r) < 1e-3
        ? 0.5 - r * (1.0 / 3 - r * (1.0 / 8 - r / 30))
        : (meanDecay(r) - Math.exp(-r)) / r;
  }

  /** The present value of the losses of the tranche last valued, in money. */
  public double protection() {
    return protection;
  }

  /** The present value of a premium of 100% a year on the tranche last valued, in money. */
  public double annuity() {
    return annuity;
  }

  public double parSpreadBp() {
    return 1e4 * protection / annuity;
  }
}
