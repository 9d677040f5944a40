package dev.cdo2.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdo2.InvalidInputException;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a pricer does when it is misused. */
class PricerUseTest {
  private static Pricer open() {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.03));
    IntStream.range(0, 20)
        .forEach(
            i ->
                market.credit(
                    Credit.of("N" + i, CreditCurve.ofHazard(0.01 + 0.001 * i), 0.4).withBeta(0.5)));
    return Pricer.builder(
            Trade.builder(Schedule.ofYears(3, 1))
                .tranche(Tranche.of(Strike.percent(3), Strike.percent(9)))
                .build(),
            market.build())
        .build();
  }

  @Test
  void probabilitiesOfLossAreTheCallersOwnAndFollowEachTick() {
    try (Pricer asked = open()) {
      List<Consumer<Pricer>> ticks =
          List.of(
              pricer -> pricer.updateCurve(3, new double[] {0.2}),
              pricer -> pricer.updateRecovery(3, 0.7),
              pricer -> pricer.updateBeta(3, 0.9),
              pricer -> pricer.updateDefault(3, 0.6));
      for (int count = 1; count <= ticks.size(); count++) {
        double before = asked.probabilitiesOfLoss()[0];
        ticks.get(count - 1).accept(asked);
        asked.probabilitiesOfLoss()[0] = -1;
        try (Pricer neverAsked = open()) {
          ticks.subList(0, count).forEach(tick -> tick.accept(neverAsked));
          assertThat(asked.probabilitiesOfLoss()[0])
              .isNotEqualTo(before)
              .isEqualTo(neverAsked.probabilitiesOfLoss()[0]);
        }
      }
    }
  }

  @Test
  void aRejectedUpdateChangesNothing() {
    try (Pricer pricer = open()) {
      double before = pricer.price().parSpreadBp(0);
      List<Runnable> updates =
          List.of(
              () -> pricer.updateCurve(3, new double[] {Double.NaN}),
              () -> pricer.updateCurve(3, new double[] {0.1, 0.2}),
              () -> pricer.updateRecovery(3, 40),
              () -> pricer.updateBeta(3, -1.1),
              () -> pricer.updateBeta(20, 0.5),
              () -> pricer.updateZeroRates(new double[] {4}));
      updates.forEach(
          update -> assertThatThrownBy(update::run).isInstanceOf(InvalidInputException.class));
      pricer.updateRecovery(0, 0.4);
      assertThat(pricer.price().parSpreadBp(0)).isEqualTo(before);
    }
  }

  @Test
  void aClosedPricerThrows() {
    Pricer pricer = open();
    Result result = pricer.price();
    pricer.close();
    pricer.close();
    List<Runnable> uses =
        List.of(
            pricer::price,
            () -> pricer.price(result),
            pricer::warmUp,
            () -> pricer.updateBeta(0, 0.5));
    uses.forEach(
        use ->
            assertThatThrownBy(use::run)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed"));
    assertThat(result.parSpreadBp(0)).isPositive();
  }
}
