package dev.cdo2.calibration;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The quotes of one maturity, from junior to senior, with the trade that holds their tranches. */
record Stack(List<Quote> quotes, Trade trade, double years) {
  /** Groups quotes by maturity, and refuses those that are arbitrage whatever the model. */
  static List<Stack> of(Trade pool, Market market, List<Quote> quotes) {
    Map<Double, List<Quote>> byMaturity =
        quotes.stream()
            .sorted(
                Comparator.comparingDouble(Quote::attachPercent)
                    .thenComparingDouble(Quote::detachPercent))
            .collect(
                Collectors.groupingBy(
                    quote ->
                        quote
                            .schedule()
                            .orElse(pool.schedule())
                            .timeline(market.valuationDate())
                            .periods()
                            .getLast()
                            .end(),
                    TreeMap::new,
                    Collectors.toList()));
    return byMaturity.entrySet().stream()
        .map(
            entry -> {
              List<Quote> stack = entry.getValue();
              IntStream.range(1, stack.size())
                  .forEach(i -> checkSeniority(stack.get(i - 1), stack.get(i), entry.getKey()));
              Trade.Builder trade =
                  Trades.like(
                          pool,
                          stack.getFirst().schedule().orElse(pool.schedule()),
                          pool.pools().keySet())
                      .index()
                      .recoveryWritesDown(pool.recoveryWritesDown());
              stack.forEach(quote -> trade.tranche(quote.tranche()));
              return new Stack(stack, trade.build(), entry.getKey());
            })
        .toList();
  }

  private static void checkSeniority(Quote junior, Quote senior, double years) {
    if (junior.attachPercent() == senior.attachPercent()
        && junior.detachPercent() == senior.detachPercent()) {
      throw Checks.invalid(
          "the quote of %s is the second for that tranche at %.2f years; keep one", senior, years);
    }
    // A spread is a coupon with no upfront. More of either, and no less of the other, is a higher
    // price.
    double coupon = senior.couponBp().orElse(senior.mid()) - junior.couponBp().orElse(junior.mid());
    double upfront =
        (senior.couponBp().isPresent() ? senior.mid() : 0)
            - (junior.couponBp().isPresent() ? junior.mid() : 0);
    if (senior.detachPercent() >= junior.detachPercent()
        && coupon >= 0
        && upfront >= 0
        && coupon + upfront > 0) {
      throw Checks.invalid(
          "the quote of %s pays more than the junior %s at %.2f years, which is arbitrage; correct one of them",
          senior, junior, years);
    }
  }
}
