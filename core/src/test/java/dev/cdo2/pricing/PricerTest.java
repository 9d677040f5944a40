package dev.cdo2.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PricerTest {
  private static final double HAZARD = 0.03;
  private static final double RATE = 0.05;

  private static Market market() {
    return Market.builder(DiscountCurve.flat(RATE))
        .credit(Credit.of("A", CreditCurve.ofHazard(HAZARD), 0).withBeta(0.5))
        .build();
  }

  private static Trade.Builder trade() {
    return Trade.builder(Schedule.ofYears(5, 4)).notional("P", "A", 100);
  }

  private static Tranche whole() {
    return Tranche.of(Strike.percent(0), Strike.percent(100));
  }

  /** The beta law keeps the mean of its input, and the legs are linear in one name's survival. */
  private static Legs legsOfOneName(LegConvention convention) {
    try (Valuation valuation =
        new Valuation(
            trade().legs(convention).tranche(whole()).build(), market(), Settings.DEFAULT)) {
      double[] times = valuation.market().schedule.times;
      return valuation.legs(
          0, Arrays.stream(times).map(t -> -100 * Math.expm1(-HAZARD * t)).toArray(), new Legs());
    }
  }

  @Test
  void continuousLegsMatchTheClosedForm() {
    double k = HAZARD + RATE;
    double periods = -Math.expm1(-5 * k) / -Math.expm1(-k / 4);
    double accrual = HAZARD * (1 - Math.exp(-k / 4) * (1 + k / 4)) / (k * k);
    Legs legs = legsOfOneName(LegConvention.CONTINUOUS);
    assertThat(legs.protection()).isCloseTo(100 * HAZARD / k * -Math.expm1(-5 * k), within(1e-11));
    assertThat(legs.annuity())
        .isCloseTo(100 * periods * (0.25 * Math.exp(-k / 4) + accrual), within(1e-10));
  }

  @Test
  void periodEndLegsMatchTheClosedForm() {
    assertThat(legsOfOneName(LegConvention.PERIOD_END).parSpreadBp())
        .isCloseTo(4e4 * Math.expm1(HAZARD / 4), within(1e-9));
  }

  @Test
  void theSidesAreOppositeAndTheUpfrontIsTheBuyers() {
    Trade trade =
        trade()
            .tranche(whole().withCouponBp(100))
            .tranche(whole().withCouponBp(100).withSide(Side.SELL))
            .build();
    try (Pricer pricer = Pricer.builder(trade, market()).build()) {
      Result result = pricer.price();
      assertThat(result.presentValue(0))
          .isPositive()
          .isEqualTo(-result.presentValue(1))
          .isCloseTo(result.protectionLeg(0) - 0.01 * result.riskyAnnuity(0), within(1e-12));
      assertThat(result.upfrontPercent(1)).isCloseTo(result.presentValue(0), within(1e-12));
    }
  }

  @Test
  void withoutTheVectorModuleAutoSaysWhyAndSimdFails() {
    Pricer.Builder builder = Pricer.builder(trade().tranche(whole()).build(), market());
    try (Pricer pricer = builder.build()) {
      assertThat(pricer.price().backend()).isEqualTo(Backend.SCALAR);
      assertThat(pricer.price().warnings())
          .anyMatch(warning -> warning.contains("cdo2-simd is not on the class path"));
    }
    assertThatThrownBy(() -> builder.backend(Backend.SIMD).build())
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("cdo2-simd");
  }

  @Test
  void aBuiltPricerKeepsItsSettings() {
    Pricer.Builder builder =
        Pricer.builder(trade().tranche(whole()).build(), market()).engine(Engine.MC).paths(1);
    try (Pricer first = builder.build();
        Pricer twin = builder.build()) {
      double before = twin.risk().cs01(0, 0);
      builder.seed(99).paths(50_000).tolerance(0.5).backend(Backend.SIMD);
      assertThat(first.price().parSpreadBp(0)).isEqualTo(twin.price().parSpreadBp(0));
      assertThat(first.risk().cs01(0, 0)).isEqualTo(before);
    }
  }

  @Test
  void aBadPositionIsNamedAndAResultDescribesItself() {
    try (Pricer pricer = Pricer.builder(trade().tranche(whole()).build(), market()).build()) {
      Result result = pricer.price();
      assertThatThrownBy(() -> result.parSpreadBp(1))
          .hasMessageContaining("no tranche at position 1");
      assertThatThrownBy(() -> pricer.risk().theta(-1))
          .hasMessageContaining("no tranche at position -1");
      assertThat(result.toString()).contains("exact", "0% - 100% at 301.8");
    }
  }

  @Test
  void refusesNanEverywhere() {
    double nan = Double.NaN;
    List<Runnable> attempts =
        List.of(
            () -> Strike.percent(nan),
            () -> Strike.money(nan),
            () -> Schedule.ofYears(nan, 4),
            () -> DiscountCurve.flat(nan),
            () -> CreditCurve.ofHazard(nan),
            () -> CreditCurve.ofDefaultProbabilities(new double[] {nan}, new double[] {0.1}),
            () -> Credit.of("A", CreditCurve.ofHazard(0), nan),
            () -> Credit.of("A", CreditCurve.ofHazard(0), 0).withBeta(nan),
            () -> new Correlation.Flat(nan),
            () -> trade().notional("Q", "A", nan),
            () -> whole().withCouponBp(nan));
    attempts.forEach(
        attempt ->
            assertThatThrownBy(attempt::run)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("NaN"));
  }
}
