package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.math.Roots;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;

/**
 * A tranche that has been moved, at its own width, to the attachment that gives it a target figure.
 * Immutable.
 */
public final class Solution {
  /** An attachment is found to this share of what lies beneath the tranche. */
  private static final double ACCURACY = 1e-7;

  /** What can be aimed at. Each falls as the attachment rises. */
  public enum Target {
    /** {@link Result#parSpreadBp}. */
    SPREAD_BP,
    /** {@link Result#expectedLossShare}. */
    EXPECTED_LOSS_SHARE,
    /**
     * {@link Pricer#probabilitiesOfLoss}. Where that jumps past the target, the attachment is the
     * lowest at which it is no higher.
     */
    PROBABILITY_OF_LOSS
  }

  private final Trade trade;
  private final Result result;
  private final double probabilityOfLoss;

  private Solution(Trade trade, Result result, double probabilityOfLoss) {
    this.trade = trade;
    this.result = result;
    this.probabilityOfLoss = probabilityOfLoss;
  }

  /**
   * Solves for one of a deal's tranches, by its position, with the pricer's settings.
   *
   * @throws InvalidInputException if the trade is a basket or a swap, or no attachment reaches the
   *     value; the message then has the range that is possible
   */
  public static Solution of(Pricer.Builder deal, int tranche, Target target, double value) {
    Tranche terms =
        deal.trade
            .tranches()
            .get(Checks.position("tranche", tranche, deal.trade.tranches().size()));
    if (deal.trade.isCds() || terms.nth().isPresent()) {
      throw Checks.invalid(
          "a swap or a basket has no attachment to solve for; give a trade that has tranches");
    }
    Checks.between(
        "the target",
        value,
        0,
        target == Target.SPREAD_BP ? 1e7 : 1,
        "a spread is in basis points, and 1% is 0.01");
    Search search = new Search(deal, terms, target);
    // A simulated figure moves in small jumps, so it need only come as near as its standard error.
    double noise = deal.trade.paydown().isSequential() ? 0 : deal.settings.tolerance() / 4;
    double low = Math.min(search.lost, search.base - search.width);
    double high = search.base - search.width;
    double found =
        Roots.between(
                attach -> {
                  double miss = Math.log((search.figure(attach) + 1e-12) / (value + 1e-12));
                  return Math.abs(miss) < noise ? 0 : miss;
                },
                low,
                high,
                ACCURACY * search.base)
            .orElseThrow(
                () ->
                    Checks.invalid(
                        "no attachment gives %s at this width; give a target from %s to %s, or another width",
                        Checks.show(value),
                        rounded(search.figure(high)),
                        rounded(search.figure(low))));
    // The thin tranche that measures a probability turns a jump into a steep line, whose foot is
    // wanted.
    for (double step = ACCURACY * search.base;
        target == Target.PROBABILITY_OF_LOSS
            && noise == 0
            && found < high
            && search.isOnAJump(found);
        step *= 2) {
      found = Math.min(high, found + step);
    }
    Trade moved = search.at(found);
    try (Pricer pricer = deal.of(moved).build()) {
      return new Solution(moved, pricer.price(), pricer.probabilitiesOfLoss()[0]);
    }
  }

  private static String rounded(double figure) {
    return Checks.show(new BigDecimal(figure, new MathContext(4)).doubleValue());
  }

  private static final class Search {
    /** What lies beneath the tranche, and what defaults so far have cost that. */
    final double base;

    final double lost;
    final double width;
    private final Pricer.Builder deal;
    private final Tranche terms;
    private final Target target;
    private final Map<Double, Double> figures = new HashMap<>();

    Search(Pricer.Builder deal, Tranche terms, Target target) {
      this.deal = deal;
      this.terms = terms;
      this.target = target;
      Marks marks = Marks.of(with(Tranche.of(Strike.percent(0), Strike.percent(100))), deal.market);
      ResolvedTrade payoff = ResolvedTrade.of(marks.trade(), marks.market(), new ArrayList<>());
      CreditState names = LiveMarket.of(payoff, marks, new LiveQuotes(deal.market)).state;
      double[] realised = new double[1];
      payoff.lossesFrom(names.defaulted, names.loss, new double[payoff.sums], realised);
      base = payoff.base;
      lost = realised[0];
      width = Math.min(base, terms.detach().amount(base) - terms.attach().amount(base));
    }

    private Trade with(Tranche only) {
      return Trades.withoutTranches(deal.trade, deal.trade.schedule()).tranche(only).build();
    }

    Trade at(double attach) {
      return with(
          terms.withStrikes(
              Strike.percent(100 * attach / base),
              Strike.percent(Math.min(100, 100 * (attach + width) / base))));
    }

    double figure(double attach) {
      return figures.computeIfAbsent(
          attach,
          _ -> {
            try (Pricer pricer = deal.of(at(attach)).build()) {
              return Math.max(
                  0,
                  switch (target) {
                    case SPREAD_BP -> pricer.price().parSpreadBp(0);
                    case EXPECTED_LOSS_SHARE -> pricer.price().expectedLossShare(0);
                    case PROBABILITY_OF_LOSS -> pricer.probabilitiesOfLoss()[0];
                  });
            }
          });
    }

    /** Whether the figure falls far faster here than a smooth one could. */
    boolean isOnAJump(double attach) {
      double step = 10 * ACCURACY * base;
      return attach + step <= base - width && figure(attach + step) < figure(attach) * (1 - 5e-4);
    }
  }

  /** The trade with that tranche alone, whose strikes are in percent. */
  public Trade trade() {
    return trade;
  }

  /** Its price. */
  public Result result() {
    return result;
  }

  /** The probability that it loses anything. */
  public double probabilityOfLoss() {
    return probabilityOfLoss;
  }
}
