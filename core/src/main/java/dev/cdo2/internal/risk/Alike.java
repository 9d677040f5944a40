package dev.cdo2.internal.risk;

import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.valuation.Valuation;
import java.util.stream.IntStream;

/** Finds the names that have the same risk. */
final class Alike {
  private Alike() {}

  /** By the payoff's name, the first that is like it. */
  static int[] firsts(Valuation valuation) {
    ResolvedTrade payoff = valuation.payoff();
    LiveMarket market = valuation.market();
    int[] firsts = IntStream.range(0, payoff.names).toArray();
    for (NameGroup group : payoff.nameGroups) {
      for (int name = group.from + 1; name < group.to; name++) {
        if (market.model.outerFactors == 0
            && market.model.loss.areAlike(name - 1, name)
            && payoff.size[name - 1] == payoff.size[name]
            && market
                .curve(payoff.marketIndex[name - 1])
                .isLike(market.curve(payoff.marketIndex[name]))) {
          firsts[name] = firsts[name - 1];
        }
      }
    }
    return firsts;
  }
}
