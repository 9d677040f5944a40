package dev.cdo2.internal.payoff;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.PremiumNotional;
import dev.cdo2.trade.Trade;
import java.util.Arrays;

/** Refuses the features of a trade and a market that have no meaning together. */
final class Combinations {
  private Combinations() {}

  private static void checkProRata(Trade trade, ResolvedTrade payoff, Market market) {
    String other =
        !trade.children().isEmpty()
            ? "children"
            : payoff.isBasket()
                ? "a basket"
                : payoff.hasShorts()
                    ? "short names"
                    : !trade.recoveryWritesDown()
                        ? "recoveryWritesDown false"
                        : trade.premiumNotional() != PremiumNotional.TRANCHE
                            ? "a premiumNotional other than the tranche's"
                            : !RecoveryModel.of(market).isFixed()
                                ? "stochastic recovery"
                                : market.correlation() instanceof BaseCorrelation
                                    ? "base correlations"
                                    : "";
    if (!other.isEmpty()) {
      throw Checks.invalid(
          "pro-rata paydown cannot be combined with %s; remove one of the two", other);
    }
  }

  static void check(Trade trade, ResolvedTrade payoff, Market market) {
    if (!trade.paydown().isSequential()) {
      checkProRata(trade, payoff, market);
    }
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
