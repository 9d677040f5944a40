package dev.cdo2.internal.valuation;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Engines;
import dev.cdo2.internal.pool.CumulantTranches;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The losses of a grid of thin tranches on a large pool, from its cumulants, where those are close.
 */
public final class SeriesGrid {
  /**
   * The last order of the series may move each tranche's loss by this share of it, or else of this
   * share of its width.
   */
  private static final double OF_LOSS = 0.01;

  private static final double SMALL = 1e-3;

  private SeriesGrid() {}

  /**
   * The table of a trade that has one date; empty if the pool is small, or the series does not
   * serve.
   */
  public static Optional<double[]> of(Trade grid, Market market, Settings settings) {
    try (LiveQuotes quotes = new LiveQuotes(market)) {
      Resolved deal = new Resolved(grid, quotes, settings);
      try {
        if (!Choice.takesCumulants(deal)) {
          return Optional.empty();
        }
        double[] whole = table(deal, CumulantTranches.Order.WHOLE, settings);
        double[] skewed = table(deal, CumulantTranches.Order.SKEWED, settings);
        double least = SMALL * deal.payoff.width[0];
        return Optional.of(whole)
            .filter(
                _ ->
                    IntStream.range(whole.length - deal.payoff.tranches, whole.length)
                        .allMatch(
                            at ->
                                Math.abs(whole[at] - skewed[at])
                                    <= OF_LOSS * Math.max(least, whole[at])));
      } catch (InvalidInputException noPrice) {
        return Optional.empty();
      } finally {
        deal.close();
      }
    }
  }

  private static double[] table(Resolved deal, CumulantTranches.Order order, Settings settings) {
    try (Run run = new Run(deal, Engines.cumulant(order), settings)) {
      return run.losses(false).expected;
    }
  }
}
