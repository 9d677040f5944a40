package dev.cdo2.internal.payoff;

import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.curve.LegIntegrals;
import dev.cdo2.trade.DatedSchedule;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.PremiumNotional;
import dev.cdo2.trade.Trade;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a tranche's expected losses by date into its {@link Legs}. */
public final class TrancheValuer {
  /** Keeps the log of a wiped-out tranche finite, as a share of its notional. */
  private static final double LEAST_OUTSTANDING = 1e-12;

  /** A tranche with no more than this share left is used up. */
  private static final double GONE = 1e-9;

  /** The same where loans pay it down, for what is left is then the difference of two integrals. */
  private static final double PAID_OFF = 1e-6;

  private final ResolvedTrade payoff;
  private final Discounting schedule;
  private final LegConvention convention;
  private final boolean standardCds;
  private final boolean hasShorts;
  private final double[] notional;

  /** By tranche: the agreed upfront, which is a share of all that was first held. */
  private final double[] upfront;

  private final double[] sums;

  /** By tranche: what past defaults have cost it, and written down from its top. */
  private final double[] realised;

  private final double[] writtenDown;

  /** Under pro-rata paydown: one path, which goes no further than today. */
  private final Waterfall.@Nullable Paths today;

  public TrancheValuer(Marks marks, ResolvedTrade payoff, Discounting schedule) {
    Trade trade = marks.trade();
    standardCds = marks.swap() && trade.schedule() instanceof DatedSchedule;
    this.payoff = payoff;
    this.schedule = schedule;
    convention = trade.legs();
    boolean own = trade.premiumNotional() == PremiumNotional.TRANCHE;
    notional = Arrays.stream(payoff.width).map(width -> own ? width : payoff.base).toArray();
    hasShorts = payoff.hasShorts();
    upfront =
        IntStream.range(0, payoff.tranches)
            .mapToDouble(t -> trade.tranches().get(t).upfrontPercent() / 100 * payoff.width[t])
            .toArray();
    realised = new double[payoff.tranches];
    writtenDown = new double[payoff.tranches];
    sums = new double[payoff.sums];
    today = payoff.waterfall != null && payoff.isProRata() ? payoff.waterfall.new Paths(1) : null;
  }

  /** Takes in which names have defaulted, and what each name loses and recovers. */
  public void updateRealisedLoss(BitSet defaulted, double[] loss, double[] recovered) {
    payoff.lossesFrom(defaulted, loss, sums, realised);
    double lost = sums[0];
    if (payoff.writeDowns != null) {
      payoff.writeDowns.lossesFrom(defaulted, recovered, sums, writtenDown);
    }
    if (today != null) {
      today.start(lost, sums[0]);
      for (int t = 0; t < writtenDown.length; t++) {
        writtenDown[t] = today.ended(1, t, 0);
      }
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
    left = left > GONE * notional[tranche] ? left : 0;
    double beyondWidth = notional[tranche] - payoff.width[tranche];
    out.realised = paidBefore;
    out.outstanding = Math.max(0, left - beyondWidth);
    out.paid = schedule.first == 0 ? paidBefore : 0;
    out.upfrontDue = upfront[tranche] * schedule.atUpfront();
    out.settlementDiscount = schedule.atSettlement();
    out.life = 0;
    out.accrued = 0;
    out.sums.start(schedule, 0, standardCds);
    // Only a short position can bring back a tranche that is used up.
    for (int d = 0; d < schedule.times.length && (left > 0 || hasShorts); d++) {
      if (d == schedule.first) {
        out.accrued = schedule.timeline.accrued() * left;
        out.sums.start(schedule, left, standardCds);
      }
      double paid = table[d * notional.length + tranche];
      double closing = left(tranche, table, d, payoff.sides() - 1);
      closing = left == 0 && closing <= GONE * notional[tranche] ? 0 : closing;
      double decay = closing == 0 ? 0 : Math.log1p((left - closing) / closing);
      out.life +=
          (schedule.times[d] - (d == 0 ? 0 : schedule.times[d - 1]))
              * Math.max(
                  0,
                  (left == 0 || decay == 0 ? (left + closing) / 2 : (left - closing) / decay)
                      - beyondWidth);
      if (d >= schedule.first && closing > 0) {
        addFlows(d, left, closing, decay, paid - paidBefore, out.sums);
      }
      paidBefore = paid;
      left = closing == 0 ? 0 : left(tranche, table, d, Math.min(1, payoff.sides() - 1));
      left = payoff.loans.isEmpty() || left > PAID_OFF * notional[tranche] ? left : 0;
    }
    out.scale(payoff.holding[tranche]);
    return out;
  }

  /** Those up to a date from the one before. */
  private void addFlows(
      int date, double opening, double closing, double decay, double paid, LegIntegrals sums) {
    if (convention == LegConvention.PERIOD_END) { // Kreinin 2.6
      sums.protection += schedule.atPayment[date] * paid;
      sums.annuity +=
          schedule.atPayment[date]
              * (schedule.premium(date) * closing
                  + schedule.accruedAtStart(date) * (opening - closing));
    } else if (opening == 0) {
      sums.addRise(schedule, date, closing, paid);
    } else {
      sums.addPeriod(schedule, date, opening, (opening - closing) / opening, decay, paid);
    }
  }

  /**
   * The notional that is expected to be left on a date, after its losses and what ended on one more
   * side.
   */
  private double left(int tranche, double[] table, int date, int side) {
    int at = date * notional.length + tranche;
    return Math.max(
        LEAST_OUTSTANDING * notional[tranche],
        notional[tranche]
            - (table[at]
                + (side == 0 ? 0 : table[side * schedule.times.length * notional.length + at])));
  }
}
