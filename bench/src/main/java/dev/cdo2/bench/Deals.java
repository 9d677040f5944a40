package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The benchmarks' deals: those under {@code golden/cases}, and made-up ones of any size. */
final class Deals {
  private Deals() {}

  static Path root() {
    return Path.of(System.getProperty("cdo2.root", "."));
  }

  static Path folder(String name) {
    return root().resolve("golden/cases").resolve(name);
  }

  static Deal named(String name) {
    return Deal.read(folder(name).resolve("deal.json"));
  }

  /** Different names, each in three pools at random, under 5-7% children and a five-year stack. */
  static Deal sized(int names, int children, int dates) {
    SplittableRandom random = new SplittableRandom(1);
    Market.Builder market = Market.builder(DiscountCurve.flat(0.04));
    Trade.Builder trade = Trade.builder(Schedule.ofYears(5, dates / 5));
    for (int i = 0; i < names; i++) {
      String name = "N" + i;
      market.credit(
          Credit.of(name, CreditCurve.ofHazard(random.nextDouble(0.002, 0.02)), 0.4)
              .withBeta(random.nextDouble(0.35, 0.7)));
      IntStream.concat(IntStream.of(i % children), random.ints(0, children))
          .distinct()
          .limit(Math.min(3, children))
          .forEach(pool -> trade.notional("P" + pool, name, 10));
    }
    IntStream.range(0, children)
        .forEach(pool -> trade.child(Child.of("P" + pool, Strike.percent(5), Strike.percent(7))));
    IntStream.range(0, 5)
        .forEach(
            t ->
                trade.tranche(Tranche.of(Strike.percent(20.0 * t), Strike.percent(20.0 * t + 20))));
    return new Deal(trade.build(), market.build(), List.of());
  }
}
