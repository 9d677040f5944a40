package dev.cdo2.internal.payoff;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.Arrays;

/** Refuses the features of a trade and a market that have no meaning together. */
final class Combinations {
  private Combinations() {}

  static void check(Trade trade, ResolvedTrade payoff, Market market) {
    if ((payoff.isBasket() || trade.recoveryWritesDown())
        && (payoff.hasShorts() || payoff.cushion > 0)) {
      throw Checks.invalid(
          "baskets and recoveryWritesDown are not defined with shorts or cross-subordination; remove one of the two");
    }

    if (Arrays.stream(payoff.nth).anyMatch(n -> n > payoff.names)) {
      throw Checks.invalid("the basket has only %d names; use an nth up to that", payoff.names);
    }
    if (!payoff.loans.isEmpty() && (payoff.isBasket() || !RecoveryModel.of(market).isFixed())) {
      throw Checks.invalid(
          "loans that run off take neither a basket nor stochastic recovery; remove one of the two");
    }
    if (payoff.isBasket() && !RecoveryModel.of(market).isFixed()) {
      throw Checks.invalid(
          "stochastic recovery gives the losses by a date, not that of the n-th default; remove it for a basket");
    }
    if (payoff.isBasket()
        && Arrays.stream(payoff.marketIndex)
            .anyMatch(i -> market.credits().get(i).curve().form() == CreditCurve.Form.DEFAULTED)) {
      throw Checks.invalid(
          "a basket cannot tell in which order its names defaulted; remove them, and lower nth by their number");
    }
  }
}
