package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A made-up deal.
 *
 * @param children 0 for a plain CDO
 * @param overlap the share of each pool's names that every pool holds
 * @param attach where the children attach, in percent
 * @param slice the width of the thinnest parent tranches, in percent
 */
record Shape(
    int poolSize,
    int children,
    double overlap,
    double correlation,
    double hazard,
    double attach,
    double width,
    double slice) {
  Deal deal() {
    SplittableRandom draws = new SplittableRandom(hashCode());
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.04)).correlation(new Correlation.Flat(correlation));
    Trade.Builder trade = Trade.builder(Schedule.ofYears(5, 1));
    int common = (int) Math.round(overlap * poolSize);
    for (int pool = 0; pool < Math.max(1, children); pool++) {
      for (int i = 0; i < poolSize; i++) {
        String name = i < common ? "C" + i : pool + "-" + i;
        if (pool == 0 || i >= common) {
          market.credit(
              Credit.of(
                  name,
                  CreditCurve.ofHazard(hazard * draws.nextDouble(0.3, 1.7)),
                  0.25 + 0.05 * draws.nextInt(6)));
        }
        trade.notional("P" + pool, name, 10);
      }
      if (children > 0) {
        trade.child(Child.of("P" + pool, Strike.percent(attach), Strike.percent(attach + width)));
      }
    }
    double[] stack =
        children > 0
            ? new double[] {0, slice, 2 * slice, 50, 100 - slice, 100}
            : new double[] {0, attach, attach + width, 15, 30};
    IntStream.range(1, stack.length)
        .forEach(
            t -> trade.tranche(Tranche.of(Strike.percent(stack[t - 1]), Strike.percent(stack[t]))));
    return new Deal(trade.build(), market.build(), List.of());
  }

  /** A CDO-squared and a plain CDO in turn, so many of each. */
  static List<Shape> random(long seed, int count) {
    SplittableRandom draws = new SplittableRandom(seed);
    return IntStream.range(0, 2 * count)
        .mapToObj(
            i -> {
              int size = (int) Math.exp(draws.nextDouble(Math.log(25), Math.log(6000)));
              int children = i % 2 == 0 ? draws.nextInt(2, Math.clamp(20_000 / size, 3, 20)) : 0;
              return new Shape(
                  size,
                  children,
                  draws.nextDouble(),
                  draws.nextDouble(0.03, 0.85),
                  Math.exp(draws.nextDouble(-6, -3.2)),
                  draws.nextDouble(1, 9),
                  draws.nextDouble(0.5, 5),
                  Math.exp(draws.nextDouble(0, 3)));
            })
        .toList();
  }
}
