package dev.cdo2.pricing;

import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.PremiumNotional;
import java.util.ArrayList;
import java.util.List;

/**
 * What one tranche is expected to have in one period, in money for the notional that is held, and
 * not discounted.
 *
 * @param years the end of the period
 * @param balance what is outstanding after the period's losses and principal
 * @param premium at the tranche's coupon, or else its par spread, with any that accrued before
 *     today
 * @param loss what defaults take in the period
 * @param principal what repayments and recoveries pay down in it
 */
public record CashFlow(
    double years, double balance, double premium, double loss, double principal) {
  /** One tranche's, on the market as it stands, from a table of losses. */
  static List<CashFlow> of(Valuation valuation, int tranche, double[] table) {
    ResolvedTrade payoff = valuation.payoff();
    Discounting schedule = valuation.market().schedule;
    Legs legs = valuation.legs(tranche, table, new Legs());
    double rate =
        1e-4 * valuation.trade().tranches().get(tranche).couponBp().orElse(legs.parSpreadBp());
    boolean atOnce = valuation.trade().legs() == LegConvention.CONTINUOUS;
    double holding = payoff.holding[tranche];
    double whole = holding * payoff.width[tranche];
    double beyond =
        valuation.trade().premiumNotional() == PremiumNotional.TRANCHE
            ? 0
            : holding * payoff.base - whole;
    int side = schedule.times.length * payoff.tranches;
    List<CashFlow> flows = new ArrayList<>();
    double lost = legs.realised;
    double opening = legs.outstanding;
    double left = opening;
    double accrued = 0;
    for (int d = 0, at = tranche; d < schedule.times.length; d++, at += payoff.tranches) {
      double unlost = whole - holding * table[at];
      double closing =
          Math.max(
              0,
              unlost
                  - (payoff.sides() == 1 ? 0 : holding * table[(payoff.sides() - 1) * side + at]));
      accrued +=
          (left - closing) * (atOnce ? schedule.accruedMidway(d) : schedule.accruedAtStart(d));
      left = Math.max(0, unlost - (payoff.sides() == 1 ? 0 : holding * table[side + at]));
      if (schedule.endsPeriod(d)) {
        double loss = holding * table[at] - lost;
        flows.add(
            new CashFlow(
                schedule.times[d],
                left,
                d < schedule.first
                    ? 0
                    : rate * (accrued + schedule.premium(d) * (closing + beyond)),
                loss,
                payoff.sides() == 1 ? 0 : opening - loss - left));
        lost += loss;
        opening = left;
        accrued = 0;
      }
    }
    return List.copyOf(flows);
  }
}
