package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A simulation's risk, against repricing with an exact engine. */
class PathRiskTest {
  static Deal basket(double degrees) {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.04)).studentCopula(degrees);
    IntStream.range(0, 5)
        .forEach(
            i ->
                market.credit(
                    Credit.of("N" + i, CreditCurve.ofHazard(0.02 + 0.01 * i), 0.2 + 0.1 * i)
                        .withBeta(0.4 + 0.08 * i)));
    return new Deal(
        Trade.builder(Schedule.ofYears(3, 2))
            .tranche(Tranche.nthToDefault(1))
            .tranche(Tranche.nthToDefault(2))
            .build(),
        market.build(),
        List.of());
  }

  private static Deal square(Correlation model, boolean exotic) {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.04)).correlation(model);
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(3, 1)).crossSubordination(exotic ? 0.5 : 0);
    for (int i = 0; i < 9; i++) {
      market.credit(
          Credit.of("N" + i, CreditCurve.ofHazard(0.02 + 0.005 * i), 0.3 + 0.1 * (i % 2)));
      for (int pool = 0; pool < 3; pool++) {
        trade.notional("P" + pool, "N" + i, i % 4 == pool ? 0 : 1);
      }
    }
    for (int pool = 0; pool < 3; pool++) {
      Child child = Child.of("P" + pool, Strike.percent(5.3), Strike.percent(31.1));
      trade.child(exotic && pool == 2 ? child.heldShort() : child);
    }
    return new Deal(
        trade
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(21.7)))
            .tranche(Tranche.of(Strike.percent(21.7), Strike.percent(83)))
            .build(),
        market.build(),
        List.of());
  }

  static Stream<Deal> deals() {
    List<Correlation.Mixture.Component> parts =
        List.of(
            new Correlation.Mixture.Component(0.1, 0.7),
            new Correlation.Mixture.Component(0.7, 0.3));
    return Stream.of(
        square(new Correlation.Flat(0.3), false),
        square(new Correlation.Flat(0.3), true),
        square(new Correlation.Mixture(parts, Correlation.Mixture.Mixing.NAME), false),
        square(new Correlation.Mixture(parts, Correlation.Mixture.Mixing.PORTFOLIO), false),
        basket(Double.POSITIVE_INFINITY));
  }

  @ParameterizedTest
  @MethodSource("deals")
  void everyFigureIsWithinItsErrorOfExactBumps(Deal deal) {
    try (Pricer simulated = Cases.pricer(deal, Engine.MC).paths(100_000).build();
        Pricer exact =
            Cases.pricer(deal, Engine.EXACT)
                .backend(Backend.SCALAR)
                .integrationTolerance(1e-8)
                .build()) {
      Risk paths = simulated.risk();
      Risk bumps = exact.risk();
      assertThat(paths.bumpsEachName()).isFalse();
      assertThat(bumps.bumpsEachName()).isTrue();
      for (int t = 0; t < 2; t++) {
        for (int name = 0; name < 5; name += 2) {
          assertClose(paths.cs01(t, name), paths.cs01StandardError(t, name), bumps.cs01(t, name));
          assertClose(
              paths.beta01(t, name), paths.beta01StandardError(t, name), bumps.beta01(t, name));
          assertClose(
              paths.recovery01(t, name),
              paths.recovery01StandardError(t, name),
              bumps.recovery01(t, name));
          assertClose(
              paths.jumpToDefault(t, name),
              paths.jumpToDefaultStandardError(t, name),
              bumps.jumpToDefault(t, name));
        }
      }
    }
  }

  /** The bumps have an error of their own, from their steps. */
  private static void assertClose(double value, double error, double exact) {
    assertThat(value).isCloseTo(exact, within(4 * error + 0.004 * Math.abs(exact)));
  }

  @Test
  void overManySeedsTheErrorsAreWhatTheyClaim() {
    Deal deal = square(new Correlation.Flat(0.3), false);
    double[] exact = figures(Cases.pricer(deal, Engine.EXACT).integrationTolerance(1e-8));
    double[] squares = new double[exact.length / 2];
    double[] claimed = squares.clone();
    for (int seed = 0; seed < 80; seed++) {
      double[] found = figures(Cases.pricer(deal, Engine.MC).paths(12_288).seed(seed));
      for (int i = 0; i < squares.length; i++) {
        squares[i] += Math.pow(found[2 * i] - exact[2 * i], 2);
        claimed[i] += Math.pow(found[2 * i + 1], 2);
      }
    }
    for (int i = 0; i < squares.length; i++) {
      assertThat(Math.sqrt(squares[i] / claimed[i])).as("figure %d", i).isBetween(0.72, 1.3);
    }
  }

  /** Each is followed by its standard error. */
  private static double[] figures(Pricer.Builder builder) {
    try (Pricer pricer = builder.build()) {
      Risk risk = pricer.risk();
      return new double[] {
        risk.cs01(1, 3),
        risk.cs01StandardError(1, 3),
        risk.beta01(1, 3),
        risk.beta01StandardError(1, 3),
        risk.recovery01(1, 3),
        risk.recovery01StandardError(1, 3),
        risk.jumpToDefault(1, 3),
        risk.jumpToDefaultStandardError(1, 3),
        risk.spreadGamma(1),
        risk.spreadGammaStandardError(1),
        risk.correlation01(1),
        risk.correlation01StandardError(1),
        risk.rate01(1),
        risk.rate01StandardError(1),
        risk.theta(1),
        risk.thetaStandardError(1)
      };
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.POSITIVE_INFINITY, 4})
  void basketsOnVectorsMeetTheReference(double degrees) {
    Deal deal = basket(degrees);
    Result exact = Cases.price(Cases.pricer(deal, Engine.EXACT));
    Result simulated = Cases.price(Cases.pricer(deal, Engine.MC).paths(200_000));
    assertThat(List.of(exact.backend(), simulated.backend())).containsOnly(Backend.SIMD);
    assertThat(Cases.spreads(exact))
        .containsExactly(
            Cases.spreads(Cases.price(Cases.pricer(deal, Engine.EXACT).backend(Backend.SCALAR))),
            within(1e-4));
    for (int t = 0; t < 2; t++) {
      assertThat(simulated.parSpreadBp(t))
          .isCloseTo(exact.parSpreadBp(t), within(4 * simulated.standardErrorBp(t)));
    }
  }

  @Test
  void riskUnderASkewMeetsRepricing() {
    BaseCorrelation skew =
        BaseCorrelation.builder()
            .point(Strike.percent(3), 0.25)
            .point(Strike.percent(15), 0.35)
            .build();
    Deal made = ErrorBoundTest.madeUp(new SplittableRandom(5), 2);
    Deal deal =
        new Deal(
            made.trade(),
            made.market().toBuilder(credit -> credit).correlation(skew).build(),
            List.of());
    Repricing fresh = new Repricing(deal, Engine.CONVOLUTION, 1e-5);
    double[] cs01 = fresh.central(bp -> fresh.with(0, credit -> Repricing.widened(credit, bp)), 1);
    double[] point =
        fresh.change(
            deal.market(),
            deal.market().toBuilder(credit -> credit)
                .correlation(
                    BaseCorrelation.builder()
                        .point(Strike.percent(3), 0.26)
                        .point(Strike.percent(15), 0.35)
                        .build())
                .build(),
            1);
    try (Pricer pricer =
        Cases.pricer(deal, Engine.CONVOLUTION).integrationTolerance(1e-5).build()) {
      assertThat(pricer.risk().bumpsEachName()).isFalse();
      for (int t = 0; t < cs01.length; t++) {
        assertThat(pricer.risk().cs01(t, 0)).isCloseTo(cs01[t], withinPercentage(1));
        assertThat(pricer.risk().baseCorrelation01(t, 0)).isCloseTo(point[t], withinPercentage(1));
      }
    }
  }
}
