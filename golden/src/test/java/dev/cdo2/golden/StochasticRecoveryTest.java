package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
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
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class StochasticRecoveryTest {
  /** The error of a difference of two integrals, which shows where the true slope is 0. */
  private static final double NOISE = 1e-9;

  private static Deal marked(Deal deal, double floor) {
    return new Deal(
        deal.trade(),
        deal.market().toBuilder(credit -> credit).stochasticRecovery(floor).build(),
        List.of());
  }

  private static double[] expected(String name, String field) {
    return Cases.expected(name).get("markdown").get(field).numbers();
  }

  /** Different names in one pool, or in three that overlap. */
  private static Deal small(int names, boolean children, boolean writesDown) {
    SplittableRandom random = new SplittableRandom(names);
    Market.Builder market = Market.builder(DiscountCurve.flat(0.03)).stochasticRecovery(0.1);
    Trade.Builder trade = Trade.builder(Schedule.ofYears(3, 1)).recoveryWritesDown(writesDown);
    for (int i = 0; i < names; i++) {
      market.credit(
          Credit.of(
                  "N" + i,
                  CreditCurve.ofHazard(random.nextDouble(0.01, 0.06)),
                  i == 1 ? 0.05 : random.nextDouble(0.2, 0.6))
              .withBeta(random.nextDouble(0.4, 0.8)));
      for (int pool = 0; pool < (children ? 3 : 1); pool++) {
        trade.notional("P" + pool, "N" + i, children && i % 4 == pool ? 0 : 1 + i % 2);
      }
    }
    for (int pool = 0; children && pool < 3; pool++) {
      trade.child(Child.of("P" + pool, Strike.percent(5), Strike.percent(30)));
    }
    Stream.of("0 10", "10 35", "35 100")
        .map(pair -> pair.split(" ", -1))
        .forEach(
            pair ->
                trade.tranche(
                    Tranche.of(
                        Strike.percent(Double.parseDouble(pair[0])),
                        Strike.percent(Double.parseDouble(pair[1])))));
    return new Deal(trade.build(), market.build(), List.of());
  }

  private static void assertWithin(double[] actual, double[] expected, double percent) {
    for (int t = 0; t < expected.length; t++) {
      assertThat(actual[t]).as("tranche %d", t).isCloseTo(expected[t], withinPercentage(percent));
    }
  }

  private static void assertWithinErrors(Result simulated, double[] expected, double[] errors) {
    for (int t = 0; t < expected.length; t++) {
      assertThat(simulated.parSpreadBp(t))
          .as("tranche %d", t)
          .isCloseTo(expected[t], within(4 * Math.hypot(errors[t], simulated.standardErrorBp(t))));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMD", "SCALAR"})
  void alikeNamesMeetTheClosedForm(Backend backend) {
    assertWithin(
        Cases.spreads(
            Cases.price(Cases.pricer(Cases.deal("markdown-125"), Engine.EXACT).backend(backend))),
        expected("markdown-125", "parSpreadBp"),
        0.02);
  }

  @Test
  void aCdoSquaredMeetsAnIndependentSimulation() {
    Deal deal = Cases.deal("markdown-225");
    double[] spreads = expected("markdown-225", "parSpreadBp");
    double[] errors = expected("markdown-225", "standardErrorBp");
    assertWithinErrors(
        Cases.price(Cases.pricer(deal, Engine.MC).paths(1_000_000).threads(2)), spreads, errors);
    assertWithinErrors(
        Cases.price(Cases.pricer(deal, Engine.MC).backend(Backend.SCALAR).paths(30_000).threads(2)),
        spreads,
        errors);
    assertWithin(Cases.spreads(Cases.price(Cases.pricer(deal, Engine.CONVOLUTION))), spreads, 0.5);
    assertWithin(
        Cases.spreads(Cases.price(Cases.pricer(deal, Engine.AUTO).threads(2))), spreads, 0.5);
  }

  @ParameterizedTest
  @CsvSource({"7,false", "9,true", "40,false"})
  void simulationMeetsTheExactEngineWithWriteDowns(int names, boolean children) {
    Deal deal = small(names, children, true);
    double[] exact = Cases.spreads(Cases.price(Cases.pricer(deal, Engine.EXACT)));
    assertWithinErrors(
        Cases.price(Cases.pricer(deal, Engine.MC).paths(1_000_000).threads(2)),
        exact,
        new double[3]);
  }

  @ParameterizedTest
  @CsvSource({
    "EXACT,9,true",
    "EXACT,70,false",
    "CONVOLUTION,70,true",
    "NAP,70,true",
    "NAP_BETA,70,true"
  })
  void vectorsMeetTheReference(Engine engine, int names, boolean children) {
    Deal deal = small(names, children, true);
    assertWithin(
        Cases.spreads(Cases.price(Cases.pricer(deal, engine))),
        Cases.spreads(Cases.price(Cases.pricer(deal, engine).backend(Backend.SCALAR))),
        0.002);
  }

  @Test
  void everyModelKeepsTheWholePoolsLoss() {
    Deal deal = Cases.deal("index-125");
    Trade whole =
        Trade.builder(Schedule.ofYears(5, 1))
            .recoveryWritesDown(true)
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)))
            .build();
    List<Correlation.Mixture.Component> parts =
        List.of(
            new Correlation.Mixture.Component(0.1, 0.8),
            new Correlation.Mixture.Component(0.95, 0.2));
    for (Correlation model :
        List.of(
            new Correlation.Flat(0.5),
            new Correlation.Flat(1),
            new Correlation.Mixture(parts, Correlation.Mixture.Mixing.NAME),
            new Correlation.Mixture(parts, Correlation.Mixture.Mixing.PORTFOLIO),
            BaseCorrelation.builder()
                .point(Strike.percent(3), 0.3)
                .point(Strike.percent(30), 0.6)
                .build())) {
      Deal fixed =
          new Deal(
              whole,
              deal.market().toBuilder(credit -> credit.withLoadings()).correlation(model).build(),
              List.of());
      assertWithin(
          Cases.spreads(Cases.price(Cases.pricer(marked(fixed, 0), Engine.EXACT))),
          Cases.spreads(Cases.price(Cases.pricer(fixed, Engine.EXACT))),
          0.01);
    }
  }

  @Test
  void aFloorAboveEveryRecoveryChangesNothing() {
    Deal deal = Cases.deal("hull-white-100");
    assertWithin(
        Cases.spreads(Cases.price(Cases.pricer(marked(deal, 0.7), Engine.EXACT))),
        Cases.spreads(Cases.price(Cases.pricer(deal, Engine.EXACT))),
        0.001);
  }

  @ParameterizedTest
  @CsvSource({"CONVOLUTION,CONVOLUTION,30", "NAP_BETA,NAP_BETA,30", "MC,EXACT,8"})
  void riskInOnePassMeetsRepricing(Engine engine, Engine reference, int names) {
    Deal deal = small(names, true, true);
    Repricing fresh = new Repricing(deal, reference);
    try (Pricer pricer = Cases.pricer(deal, engine).integrationTolerance(1e-7).build()) {
      Risk risk = pricer.risk();
      assertThat(risk.bumpsEachName()).isFalse();
      for (int name : new int[] {1, 3}) {
        double[] cs01 =
            fresh.central(bp -> fresh.with(name, credit -> Repricing.widened(credit, bp)), 0.5);
        double[] recovery =
            fresh.central(
                size ->
                    fresh.with(
                        name, credit -> credit.withRecovery(credit.recovery() + 0.01 * size)),
                0.1);
        double[] beta =
            fresh.central(
                size ->
                    fresh.with(name, credit -> credit.withBeta(credit.loadings()[0] + 0.01 * size)),
                0.1);
        double[] jump =
            fresh.change(
                deal.market(),
                fresh.with(name, credit -> credit.withCurve(CreditCurve.defaulted())),
                1);
        for (int t = 0; t < 3; t++) {
          assertThat(risk.cs01(t, name))
              .isCloseTo(
                  cs01[t], within(0.005 * Math.abs(cs01[t]) + 4 * risk.cs01StandardError(t, name)));
          assertThat(risk.recovery01(t, name))
              .isCloseTo(
                  recovery[t],
                  within(
                      NOISE
                          + 0.01 * Math.abs(recovery[t])
                          + 4 * risk.recovery01StandardError(t, name)));
          assertThat(risk.beta01(t, name))
              .isCloseTo(
                  beta[t],
                  within(0.01 * Math.abs(beta[t]) + 4 * risk.beta01StandardError(t, name)));
          assertThat(risk.jumpToDefault(t, name))
              .isCloseTo(
                  jump[t],
                  within(0.002 * Math.abs(jump[t]) + 4 * risk.jumpToDefaultStandardError(t, name)));
        }
      }
    }
  }

  @Property(seed = "16", tries = 12)
  void unroundedRecoveriesMeetAFineLattice(@ForAll long seed) {
    RandomPool pool = new RandomPool(seed);
    SplittableRandom random = new SplittableRandom(~seed);
    Arrays.setAll(pool.recovery, _ -> random.nextDouble(0.15, 0.6));
    double[] expected = new FineLattice(pool).spreads();
    double[] spreads = Cases.spreads(Cases.price(Cases.pricer(pool.deal(), Engine.EXACT)));
    for (int t = 0; t < spreads.length; t++) {
      assertThat(spreads[t])
          .isCloseTo(expected[t], within(5e-4 * Math.max(1, Math.abs(expected[t]))));
    }
  }

  @Test
  void aStrikeWithinOneLossIsPricedByExact() {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.03)).stochasticRecovery(0);
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(5, 1))
            .tranche(Tranche.of(Strike.percent(3.5), Strike.percent(4.5)));
    for (int i = 0; i < 16; i++) {
      market.credit(
          Credit.of("N" + i, CreditCurve.ofHazard(0.01), i % 4 == 0 ? 0.1 : 0.6).withBeta(0.4));
      trade.notional("P", "N" + i, 10);
    }
    Deal deal = new Deal(trade.build(), market.build(), List.of());
    Result truth =
        Cases.price(Cases.pricer(deal, Engine.MC).backend(Backend.SCALAR).paths(1_000_000));
    Result automatic = Cases.price(Cases.pricer(deal, Engine.AUTO));
    assertThat(automatic.engine()).isEqualTo(Engine.EXACT);
    assertThat(automatic.errorBound()).isZero();
    assertThat(automatic.parSpreadBp(0))
        .isCloseTo(truth.parSpreadBp(0), within(4 * truth.standardErrorBp(0)));
  }

  @Test
  void refusals() {
    assertThatThrownBy(() -> marked(small(5, false, false), 1.5))
        .hasMessageContaining("recovery floor");
    assertThatThrownBy(() -> Cases.pricer(Cases.deal("markdown-225"), Engine.EXACT).build())
        .hasMessageContaining("use convolution or mc");
    assertThatThrownBy(() -> Cases.pricer(Cases.deal("markdown-125"), Engine.POISSON).build())
        .hasMessageContaining("fixed recoveries");
  }
}
