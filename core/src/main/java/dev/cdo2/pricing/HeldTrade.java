package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.Trade;

/** One of a {@link LiveBook}'s trades, with its last result. */
final class HeldTrade {
  final String id;
  final Trade trade;
  final Settings settings;
  final Pricer pricer;
  final Result result;

  /** Whether it was worked on when last asked for its price. */
  boolean repriced;

  /** The revision that the result is of. */
  private long pricedAt = -1;

  /** Prices it on a market whose lock the caller holds. */
  HeldTrade(String id, Trade trade, Settings settings, LiveQuotes quotes) {
    this.id = id;
    this.trade = trade;
    this.settings = settings;
    try {
      pricer = new Pricer(new Valuation(trade, quotes, settings));
    } catch (InvalidInputException e) {
      throw refusal(id, e);
    }
    result = new Result(pricer.valuation);
    try {
      var _ = price();
    } catch (RuntimeException e) {
      pricer.close();
      throw e;
    }
  }

  static InvalidInputException refusal(String id, InvalidInputException cause) {
    return Checks.invalid("trade \"%s\": %s", id, cause.getMessage());
  }

  /** Returns whether a tick had touched it. */
  boolean price() {
    repriced = false;
    try {
      if (pricedAt != pricer.valuation.revision()) {
        pricer.price(result);
        pricedAt = pricer.valuation.revision();
        repriced = true;
      }
    } catch (InvalidInputException e) {
      throw refusal(id, e);
    }
    return repriced;
  }
}
