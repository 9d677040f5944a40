package example;

import dev.cdo2.Engine;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Spread DV01 as two pools of 50 names go from disjoint to identical, by the exact recursion. */
public final class OverlapStudy {
  private static final int POOL = 50;

  private record Slice(String label, double attach, double detach) {}

  private static final List<Slice> CHILDREN =
      List.of(new Slice("equity", 0, 3), new Slice("mezzanine", 3, 7), new Slice("senior", 7, 15));
  private static final List<Slice> PARENTS =
      List.of(
          new Slice("equity", 0, 20), new Slice("mezzanine", 20, 60), new Slice("senior", 60, 100));

  private OverlapStudy() {}

  public static void main(String[] arguments) {
    System.out.println("Spread DV01, in bp of the parent's width, by the share of names in common");
    System.out.println(
        "Children  Parent   "
            + IntStream.rangeClosed(0, 10)
                .mapToObj(tenths -> String.format(Locale.ROOT, "%6d%%", 10 * tenths))
                .collect(Collectors.joining()));
    for (Slice child : CHILDREN) {
      List<double[]> byOverlap =
          IntStream.rangeClosed(0, 10).mapToObj(tenths -> dv01(child, POOL * tenths / 10)).toList();
      for (int t = 0; t < PARENTS.size(); t++) {
        System.out.printf("%-10s%-9s", child.label, PARENTS.get(t).label);
        for (double[] dv01 : byOverlap) {
          System.out.printf(Locale.ROOT, "%7.2f", dv01[t]);
        }
        System.out.println();
      }
    }
  }

  /** The paper's market: three years, yearly payments, hazard 1%, recovery 0.4, beta 0.3. */
  private static double[] dv01(Slice child, int shared) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03)).correlation(new Correlation.Flat(0.09));
    IntStream.range(0, 2 * POOL - shared)
        .forEach(i -> market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.01), 0.4)));
    Trade.Builder trade = Trade.builder(Schedule.ofYears(3, 1));
    IntStream.range(0, POOL)
        .forEach(i -> trade.notional("A", "N" + i, 1).notional("B", "N" + (i + POOL - shared), 1));
    for (String pool : List.of("A", "B")) {
      trade.child(Child.of(pool, Strike.percent(child.attach), Strike.percent(child.detach)));
    }
    for (Slice parent : PARENTS) {
      trade.tranche(Tranche.of(Strike.percent(parent.attach), Strike.percent(parent.detach)));
    }
    try (Pricer pricer =
        Pricer.builder(trade.build(), market.build()).engine(Engine.EXACT).build()) {
      return IntStream.range(0, PARENTS.size())
          .mapToDouble(t -> 1e4 * pricer.risk().spreadDv01(t) / pricer.price().outstanding(t))
          .toArray();
    }
  }
}
