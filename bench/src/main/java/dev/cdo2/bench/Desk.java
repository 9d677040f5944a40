package dev.cdo2.bench;

import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Made-up markets and books like a desk's, from the {@code desk-*} cases. */
final class Desk {
  static final String INDEX = "Index";

  private Desk() {}

  /**
   * An index of some names, with levels at the last so many of 3 and 5 years, a little inside their
   * mean spreads.
   */
  static CreditIndex.Builder index(Market market, List<Credit> names, int levels) {
    CreditIndex.Builder index = CreditIndex.builder(INDEX);
    names.forEach(credit -> index.constituent(credit.name(), 1));
    return index.levels(
        Stream.of(3, 5)
            .skip(2 - levels)
            .map(
                years ->
                    IndexLevel.ofQuotedSpread(
                        market
                            .roll()
                            .maturity(market.valuationDate().orElseThrow(), Period.ofYears(years)),
                        0.85
                            * names.stream()
                                .mapToDouble(
                                    credit ->
                                        LinearCurve.at(
                                            years, credit.curve().times(), credit.curve().quotes()))
                                .average()
                                .orElseThrow(),
                        100))
            .toList());
  }

  /** A case whose names are scaled to an index's levels. */
  static Deal scaled(String name, int levels) {
    Deal deal = Deals.named(name);
    Market market = deal.market();
    return new Deal(
        deal.trade(),
        market.toBuilder(credit -> credit)
            .index(index(market, market.credits(), levels).build())
            .build(),
        List.of());
  }

  /** A case whose skew is mapped from an index of its first 125 names. */
  static Deal mapped(String name) {
    Deal deal = Deals.named(name);
    return new Deal(deal.trade(), mapped(deal.market()), List.of());
  }

  static Market mapped(Market market) {
    CreditIndex index =
        index(market, market.credits().subList(0, 125), 1)
            .correlation(market.correlation())
            .build();
    return market.toBuilder(credit -> credit)
        .correlation(new Correlation.Betas())
        .indices(List.of(index))
        .build();
  }

  /** The market of {@code desk-bespoke}, with so many names, each like one of its own. */
  static Market market(int names) {
    Market model = Deals.named("desk-bespoke").market();
    SplittableRandom random = new SplittableRandom(1);
    Market.Builder market =
        Market.builder(model.discount())
            .valuationDate(model.valuationDate().orElseThrow())
            .correlation(model.correlation())
            .stochasticRecovery(model.recoveryFloor());
    for (int i = 0; i < names; i++) {
      Credit like = model.credits().get(i % model.credits().size());
      double scale = random.nextDouble(0.8, 1);
      market.credit(
          Credit.of(
              "N" + i,
              like.curve()
                  .withQuotes(
                      Arrays.stream(like.curve().quotes()).map(quote -> scale * quote).toArray()),
              like.recovery()));
    }
    return market.build();
  }

  /** Trades like {@code desk-bespoke}, each on its own draw of a market's names. */
  static List<Trade> bespokes(int count, Market market) {
    Trade model = Deals.named("desk-bespoke").trade();
    List<Double> notionals = List.copyOf(model.pools().values().iterator().next().values());
    SplittableRandom random = new SplittableRandom(2);
    return Stream.generate(
            () -> {
              Trade.Builder trade = Trade.builder(model.schedule());
              model.tranches().forEach(tranche -> trade.tranche(tranche.withCouponBp(100)));
              int[] names =
                  random
                      .ints(0, market.credits().size())
                      .distinct()
                      .limit(notionals.size())
                      .toArray();
              IntStream.range(0, names.length)
                  .forEach(
                      i ->
                          trade.notional(
                              "P", market.credits().get(names[i]).name(), notionals.get(i)));
              return trade.build();
            })
        .limit(count)
        .toList();
  }
}
