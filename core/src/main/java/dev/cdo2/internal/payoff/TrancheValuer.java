package dev.cdo2.internal.payoff;

import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.trade.DatedSchedule;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.PremiumNotional;
import dev.cdo2.trade.Trade;
import java.util.Arrays;
import java.util.BitSet;

/** Turns a tranche's expected losses by date into its {@link Legs}. */
public final class TrancheValuer {
  /** Keeps the log of a wiped-out tranche finite, as a share of its notional. */
  private static final double LEAST_OUTSTANDING = 1e-12;

  private final ResolvedTrade payoff;
  private final Discounting schedule;
  private final LegConvention convention;
  private final boolean standardCds;
  private final double[] notional;
  private final double[] sums;

  /** By tranche: what past defaults have cost it, and written down from its top. */
  private final double[] realised;

  private final double[] writtenDown;

  public TrancheValuer(Marks marks, ResolvedTrade payoff, Discounting schedule) {
    Trade trade = marks.trade();
    standardCds = marks.swap() && trade.schedule() instanceof DatedSchedule;
    this.payoff = payoff;
    this.schedule = schedule;
    convention = trade.legs();
    boolean own = trade.premiumNotional() == PremiumNotional.TRANCHE;
    notional = Arrays.stream(payoff.width).map(width -> own ? width : payoff.base).toArray();
    realised = new double[payoff.tranches];
    writtenDown = new double[payoff.tranches];
    sums = new double[payoff.sums];
  }

  /** Takes in which names have defaulted, and what each name loses and recovers. */
  public void updateRealisedLoss(BitSet defaulted, double[] loss, double[] recovered) {
    payoff.lossesFrom(defaulted, loss, sums, realised);
    if (payoff.writeDowns != null) {
      payoff.writeDowns.lossesFrom(defaulted, recovered, sums, writtenDown);
    }
    // Only a shock defaults a basket's names. They do so together, so the n-th has their mean loss.
    for (int t = 0; t < payoff.nth.length; t++) {
      boolean triggered = payoff.nth[t] <= defaulted.cardinality();
      realised[t] = triggered ? sums[0] / defaulted.cardinality() : 0;
      writtenDown[t] = triggered ? notional[t] - realised[t] : 0;
    }
  }

  /** What past defaults have put on one side of a tranche's table. */
  public double past(int side, int tranche) {
    return side == 0 ? realised[tranche] : writtenDown[tranche];
  }

  /** Values one tranche from a table that is laid out as {@link ResolvedTrade#sides} says. */
  public Legs value(int tranche, double[] table, Legs out) {
    double paidBefore = realised[tranche];
    double left = notional[tranche] - paidBefore - writtenDown[tranche];
    left = left > 1e-9 * notional[tranche] ? left : 0;
    out.realised = paidBefore;
    out.life =
        schedule.first
            * schedule.times[0]
            * Math.max(0, payoff.width[tranche] - paidBefore - writtenDown[tranche]);
    out.outstanding = Math.max(0, payoff.width[tranche] - paidBefore - writtenDown[tranche]);
    out.paid = schedule.first == 0 ? paidBefore : 0;
    if (schedule.first > 0 && left > 0) {
      paidBefore = table[tranche];
      left = left(tranche, table, 0);
    }
    out.accrued = schedule.timeline.accrued() * left;
    out.settlementDiscount = schedule.atSettlement();
    out.sums.start(schedule, left, standardCds);
    for (int d = schedule.first; d < schedule.times.length && left > 0; d++) {
      int at = d * notional.length + tranche;
      double closing = left(tranche, table, d);
      out.life +=
          (schedule.times[d] - (d == 0 ? 0 : schedule.times[d - 1]))
              * Math.max(
                  0,
                  left
                      - (notional[tranche] - payoff.width[tranche])
                      - (table[at] - paidBefore) / 2);
      if (convention == LegConvention.PERIOD_END) { // Kreinin 2.6
        double accrued = d == schedule.first ? schedule.timeline.accrued() * (left - closing) : 0;
        out.sums.protection += schedule.atPayment[d] * (table[at] - paidBefore);
        out.sums.annuity +=
            schedule.atPayment[d]
                * (schedule.timeline.periods().get(d).accrual() * closing + accrued);
      } else {
        out.sums.addPeriod(
            schedule,
            d,
            left,
            (left - closing) / left,
            Math.log1p((left - closing) / closing),
            table[at] - paidBefore);
      }
      paidBefore = table[at];
      left = closing;
    }
    out.scale(payoff.holding[tranche]);
    return out;
  }

  /** The notional that is expected to be left on a date. */
  private double left(int tranche, double[] table, int date) {
    int at = date * notional.length + tranche;
    int unpaidAt = schedule.times.length * notional.length;
    return Math.max(
        LEAST_OUTSTANDING * notional[tranche],
        notional[tranche] - (table[at] + (table.length > unpaidAt ? table[unpaidAt + at] : 0)));
  }
}
