package dev.cdo2.simd.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Under a high correlation, nearly every name defaults at one end of the factor and none at the
 * other.
 */
class HighCorrelationTest {
  @ParameterizedTest
  @CsvSource({"125,0.7,1", "125,0.97,1", "125,0.999,2", "400,0.9,3", "60,0.95,3"})
  void theVectorRecursionMeetsTheReferenceOnManyStrikes(int names, double correlation, int kinds) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.04)).correlation(new Correlation.Flat(correlation));
    IntStream.range(0, names)
        .forEach(
            i ->
                market.credit(
                    Credit.of(
                        "N" + i,
                        CreditCurve.ofHazard(0.0085 * (1 + i % kinds)),
                        0.4 - 0.1 * (i % kinds))));
    Trade.Builder trade = Trade.builder(Schedule.ofYears(5, 1));
    IntStream.range(0, 15)
        .forEach(
            t -> trade.tranche(Tranche.of(Strike.percent(2.0 * t), Strike.percent(2.0 * t + 2))));
    assertThat(spreads(trade, market, Backend.SIMD))
        .containsExactly(spreads(trade, market, Backend.SCALAR), within(1e-4));
  }

  private static double[] spreads(Trade.Builder trade, Market.Builder market, Backend backend) {
    try (Pricer pricer =
        Pricer.builder(trade.build(), market.build())
            .engine(Engine.EXACT)
            .backend(backend)
            .build()) {
      return IntStream.range(0, 15).mapToDouble(pricer.price()::parSpreadBp).toArray();
    }
  }
}
