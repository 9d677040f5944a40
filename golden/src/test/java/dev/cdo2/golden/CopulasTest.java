package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.math.BivariateNormal;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Krekel;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CopulasTest {
  private static final int NAMES = 6;
  private static final double HAZARD = 0.1;

  private static Market market(
      Correlation correlation, Tails tails, BiFunction<Integer, Credit, Credit> loadings) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0)).correlation(correlation).tails(tails);
    IntStream.range(0, NAMES)
        .forEach(
            i ->
                market.credit(
                    loadings.apply(i, Credit.of("N" + i, CreditCurve.ofHazard(HAZARD), 0))));
    return market.build();
  }

  /** The first tranche loses 1 when both of two names default; the second takes every loss. */
  private static Trade pair(int first, int second) {
    return Trade.builder(Schedule.ofYears(1, 1))
        .legs(LegConvention.PERIOD_END)
        .notional("P", "N" + first, 1)
        .notional("P", "N" + second, 1)
        .tranche(Tranche.of(Strike.money(1), Strike.money(2)))
        .tranche(Tranche.of(Strike.money(0), Strike.money(2)))
        .build();
  }

  private static void assertJointDefault(Market market, int first, int second, double correlation) {
    double level = -Normal.quantile(-Math.expm1(-HAZARD));
    double both = BivariateNormal.upperOrthant(level, level, correlation);
    for (Engine engine : List.of(Engine.EXACT, Engine.MC)) {
      for (Backend backend : List.of(Backend.SIMD, Backend.SCALAR)) {
        Result result =
            Cases.price(
                Pricer.builder(pair(first, second), market)
                    .engine(engine)
                    .backend(backend)
                    .tolerance(0.02));
        assertThat(result.parSpreadBp(0))
            .as("%s %s", engine, backend)
            .isCloseTo(1e4 * both / (1 - both), within(0.01 + 4 * result.standardErrorBp(0)));
      }
    }
  }

  @Test
  void sectorsGiveTheirTwoCorrelations() {
    Market market =
        market(
            new Correlation.Sectors(0.6, 0.15),
            Tails.GAUSSIAN,
            (i, credit) -> credit.withSector("S" + i / 2));
    assertJointDefault(market, 0, 1, 0.6);
    assertJointDefault(market, 1, 2, 0.15);
  }

  @Test
  void correlatedFactorsGiveTheCorrelationOfTheirLoadings() {
    Market market =
        market(
            new Correlation.Factors(new double[][] {{1, 0.5}, {0.5, 1}}),
            Tails.GAUSSIAN,
            (i, credit) -> i == 0 ? credit.withLoadings(0.7, 0) : credit.withLoadings(-0.2, 0.8));
    assertJointDefault(market, 0, 1, 0.7 * -0.2 + 0.7 * 0.5 * 0.8);
  }

  /**
   * Each value of the chi-squared variable gives the pool another mean loss, which an equity
   * tranche is read from.
   */
  @ParameterizedTest
  @CsvSource({
    "fixed,false",
    "marked,false",
    "krekel,false",
    "loans,false",
    "fixed,true",
    "marked,true"
  })
  void aStackUnderTheStudentCopulaMeetsItsSimulation(String losses, boolean squared) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03))
            .correlation(new Correlation.Flat(0.3))
            .studentCopula(5)
            .stochasticRecovery(losses.equals("marked") ? 0 : 1);
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(4, 1))
            .recoveryWritesDown(true)
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(6)))
            .tranche(Tranche.of(Strike.percent(6), Strike.percent(100)));
    for (int i = 0; i < 60; i++) {
      market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.01 + 0.0005 * i), 0.4));
      trade.notional(squared && i % 2 == 0 ? "A" : "B", "N" + i, 10);
      if (losses.equals("loans")) {
        trade.loans("N" + i, List.of(Loan.linear(1, 2 + 0.1 * i)));
      }
    }
    if (squared) {
      Stream.of("A", "B")
          .forEach(pool -> trade.child(Child.of(pool, Strike.percent(0), Strike.percent(20))));
    }
    Pricer.Builder builder =
        Pricer.builder(
            trade.build(),
            (losses.equals("krekel") ? market.stochasticRecovery(Krekel.STANDARD) : market)
                .build());
    Result result = Cases.price(builder.engine(squared ? Engine.CONVOLUTION : Engine.EXACT));
    Result simulated = Cases.price(builder.engine(Engine.MC).paths(30_000));
    for (int t = 0; t < 2; t++) {
      assertThat(result.parSpreadBp(t))
          .isCloseTo(
              simulated.parSpreadBp(t),
              within(
                  4 * simulated.standardErrorBp(t)
                      + (squared ? 0.01 : 5e-4) * simulated.parSpreadBp(t)));
    }
  }

  @ParameterizedTest
  @CsvSource({"5, 5, 0.3", "2.1, Infinity, 0.9", "Infinity, 3, 0.1", "100, 4, 1", "4, 4, 0"})
  void fatTailsKeepEachNamesDefaultProbabilityInEveryEngine(
      double factor, double name, double correlation) {
    Market market =
        market(new Correlation.Flat(correlation), new Tails(factor, name), (_, credit) -> credit);
    Result exact =
        Cases.price(
            Pricer.builder(pair(0, 1), market).engine(Engine.EXACT).integrationTolerance(1e-7));
    assertThat(exact.expectedLoss(1, 0))
        .isCloseTo(-2 * Math.expm1(-HAZARD), withinPercentage(1e-4));
    for (Backend backend : List.of(Backend.SIMD, Backend.SCALAR)) {
      Result simulated =
          Cases.price(
              Pricer.builder(pair(0, 1), market)
                  .engine(Engine.MC)
                  .backend(backend)
                  .tolerance(0.03));
      assertThat(simulated.parSpreadBp(0))
          .isCloseTo(exact.parSpreadBp(0), within(4 * simulated.standardErrorBp(0)));
    }
  }
}
