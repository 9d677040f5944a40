package dev.cdo2.internal.payoff;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.Optional;

/** What a trade says of every balance in its pools, as {@link Trade.Builder} defines them. */
public record PoolTerms(double prepaymentRate, double replenishUntil) {
  static final PoolTerms NONE = new PoolTerms(0, 0);

  static PoolTerms of(Trade trade, Optional<LocalDate> today, double maturity) {
    if (trade.replenishUntil() > maturity + 1e-9) {
      throw Checks.invalid(
          "replenishUntil is %s years, past the trade's maturity at %s; give a time up to that",
          Checks.show(trade.replenishUntil()), Checks.show(maturity));
    }
    return new PoolTerms(
        trade.prepaymentRate(),
        trade
            .replenishmentEnd()
            .map(
                end ->
                    Math.clamp(
                        CdsDates.years(
                            today.orElseThrow(
                                () ->
                                    Checks.invalid(
                                        "replenishUntil is a date, and the market has none; give it one, or give the time in years")),
                            end),
                        0,
                        maturity))
            .orElse(trade.replenishUntil()));
  }
}
