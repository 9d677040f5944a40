package dev.cdo2.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.reference.ReferenceBackend;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DateIntegralsTest {
  /**
   * Ten names on twenty dates. A tranche of all of them loses their mean, which is a closed form.
   */
  private static int integratedDates(IntFunction<CreditCurve> curve) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0)).correlation(new Correlation.Flat(0.3));
    IntStream.range(0, 10).forEach(i -> market.credit(Credit.of("N" + i, curve.apply(i), 0)));
    Trade trade =
        Trade.builder(Schedule.ofYears(5, 4))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)))
            .build();
    ResolvedTrade payoff = ResolvedTrade.of(trade, market.build(), new ArrayList<>());
    FactorModel model = new LiveMarket(payoff, trade.schedule(), market.build()).model;
    ConditionalLoss loss = new ReferenceBackend().lhp(payoff, model);
    loss.refresh();
    DateIntegrals dates =
        new DateIntegrals(new FactorIntegral(loss, payoff.width, 1e-4), model, payoff.width);
    double[] table = new double[20];
    assertThat(dates.run(true, true, table)).isTrue();
    double[] means =
        IntStream.range(0, 20)
            .mapToDouble(
                d ->
                    IntStream.range(0, 10)
                        .mapToDouble(i -> -Math.expm1(-model.cumulativeHazard[20 * i + d]))
                        .sum())
            .toArray();
    assertThat(table).containsExactly(means, within(1e-4 * means[19]));
    return (int) IntStream.range(0, 20).filter(d -> dates.integrated[d]).count();
  }

  @Test
  void curvesOnOneClockNeedFewDates() {
    assertThat(integratedDates(i -> CreditCurve.ofHazard(0.01 * i))).isBetween(5, 8);
  }

  @Test
  void oneCurveOfAnotherShapeNeedsThemAll() {
    assertThat(
            integratedDates(
                i ->
                    i == 4
                        ? CreditCurve.ofDefaultProbabilities(
                            new double[] {2, 2.25, 5}, new double[] {0.01, 0.5, 0.6})
                        : CreditCurve.ofHazard(0.02)))
        .isEqualTo(20);
  }
}
