package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.stream.IntStream;

/**
 * Whether the scalar reference would finish one price in the half second that vector code needs to
 * start.
 */
public final class SmallWork {
  /** In names on dates, for NAP. A pair of children costs as much as {@link #PAIR} names. */
  private static final int NAP_WORK = 40_000;

  private static final int PAIR = 25;

  /**
   * For the recursion, in squared names on dates, where losses fall in few classes under few
   * tranches.
   */
  private static final int RECURSION_WORK = 1_500_000;

  private static final int FEW = 3;
  private static final int FEW_TRANCHES = 12;

  private SmallWork() {}

  public static boolean is(Trade trade, Market market, Engine engine) {
    if (trade.isCds() || (!market.indices().isEmpty() && market.index().isEmpty())) {
      return trade.isCds();
    }
    if (!(market.correlation() instanceof Correlation.Betas
        || market.correlation() instanceof Correlation.Flat)) {
      return false;
    }
    long dates = trade.schedule().timeline(market.valuationDate()).periods().size();
    long names = market.credits().size();
    long children = trade.children().size();
    int tranches = trade.tranches().size();
    return switch (engine) {
      case NAP, NAP_BETA ->
          dates * (names + PAIR * (children * (children + 1) / 2 + tranches)) < NAP_WORK;
      case AUTO, EXACT ->
          children == 0
              && tranches <= FEW_TRANCHES
              && dates * names * names < RECURSION_WORK
              && dates * names < NAP_WORK / 4
              && isSimplePool(trade, market);
      default -> false;
    };
  }

  private static boolean isSimplePool(Trade trade, Market market) {
    ResolvedTrade payoff = ResolvedTrade.of(trade, market, new ArrayList<>());
    return payoff.isPlain()
        && RecoveryModel.of(market).isFixed()
        && !trade.isOnLoans()
        && market.tails().equals(Tails.GAUSSIAN)
        && Double.isInfinite(market.copulaDegrees())
        && IntStream.range(0, payoff.names)
                .mapToDouble(
                    name ->
                        payoff.size[name]
                            * (1 - market.credits().get(payoff.marketIndex[name]).recovery()))
                .distinct()
                .count()
            <= FEW;
  }
}
