package example;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;

/** The manual's first program. */
public final class Example {
  private Example() {}

  public static void main(String[] arguments) {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.04));
    Trade.Builder trade = Trade.builder(Schedule.ofYears(5, 4));
    for (int i = 0; i < 150; i++) {
      market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.01), 0.4).withBeta(0.55));
      trade.notional("A", "N" + i, i < 100 ? 10 : 0).notional("B", "N" + i, i < 50 ? 0 : 10);
    }
    trade.child(Child.of("A", Strike.percent(5), Strike.percent(8)));
    trade.child(Child.of("B", Strike.percent(5), Strike.percent(8)));
    trade.tranche(Tranche.of(Strike.percent(10), Strike.percent(40)));

    Pricer.Builder builder = Pricer.builder(trade.build(), market.build());
    try (Pricer pricer = builder.engine(Engine.CONVOLUTION).backend(Backend.SIMD).build()) {
      Result result = pricer.price();
      System.out.printf("%.2f bp, CS01 %.6f%n", result.parSpreadBp(0), pricer.risk().cs01(0, 70));
      pricer.updateCurve(pricer.indexOf("N70"), new double[] {0.05});
      System.out.printf("%.2f bp after a tick%n", pricer.price(result).parSpreadBp(0));
    }
  }
}
