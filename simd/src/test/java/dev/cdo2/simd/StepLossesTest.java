package dev.cdo2.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.RiskReport;
import dev.cdo2.pricing.RiskReport.Measure;
import dev.cdo2.pricing.RiskScope;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Krekel's recovery and loans that run off, against enumeration and name-level simulation. */
class StepLossesTest {
  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("seeds", 12));
  }

  private static Result price(Pricer.Builder builder) {
    try (Pricer pricer = builder.build()) {
      return pricer.price();
    }
  }

  private static double[] spreads(StepDeal deal) {
    List<double[][]> byDate =
        IntStream.rangeClosed(1, StepDeal.DATES).mapToObj(deal::enumerate).toList();
    return IntStream.range(0, 3)
        .mapToDouble(
            t ->
                1e4
                    * byDate.getLast()[t][0]
                    / byDate.stream().mapToDouble(sums -> sums[t][1]).sum())
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void exactMeetsEnumeration(long seed) {
    StepDeal deal = new StepDeal(seed, 2 + (int) (seed % 5), false);
    double[] spreads = spreads(deal);
    double[][] last = deal.enumerate(StepDeal.DATES);
    for (Backend backend : List.of(Backend.SCALAR, Backend.SIMD)) {
      try (Pricer pricer = deal.pricer(Engine.EXACT, backend).build()) {
        Result result = pricer.price();
        double[] chances = pricer.probabilitiesOfLoss();
        for (int t = 0; t < 3; t++) {
          assertThat(result.parSpreadBp(t))
              .as("%s: tranche %d", deal, t)
              .isCloseTo(
                  spreads[t], within(0.02 + Math.max(5e-4, result.errorBound()) * spreads[t]));
          assertThat(result.expectedLossShare(t) * result.notional(t))
              .isCloseTo(last[t][0], within(1e-5 + 1e-3 * last[t][0]));
          assertThat(chances[t])
              .as("%s: any loss of %d", deal, t)
              .isCloseTo(last[t][2], within(1e-5 + 0.02 * last[t][2]));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSimulationMeetsEnumeration(long seed) {
    StepDeal deal = new StepDeal(seed, 6, seed % 2 == 0);
    double[] spreads = spreads(deal);
    for (Backend backend : List.of(Backend.SCALAR, Backend.SIMD)) {
      Result result = price(deal.pricer(Engine.MC, backend).paths(60_000));
      for (int t = 0; t < 3; t++) {
        assertThat(result.parSpreadBp(t))
            .as("%s: tranche %d", deal, t)
            .isCloseTo(
                spreads[t], within(0.05 + 2e-4 * spreads[t] + 5 * result.standardErrorBp(t)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void autoIsWithinItsStatedErrorOfASimulation(long seed) {
    StepDeal deal = new StepDeal(seed, 30 + 17 * (int) (seed % 7), seed % 3 == 0);
    Result result = price(deal.pricer(Engine.AUTO, Backend.SIMD));
    Result simulated = price(deal.pricer(Engine.MC, Backend.SIMD).paths(200_000).seed(77));
    for (int t = 0; t < 3; t++) {
      double spread = simulated.parSpreadBp(t);
      assertThat(result.parSpreadBp(t))
          .as("%s: tranche %d by %s", deal, t, result.engine())
          .isCloseTo(
              spread,
              within(
                  0.02
                      + Math.max(5e-4, result.errorBound()) * spread
                      + 5 * Math.hypot(simulated.standardErrorBp(t), result.standardErrorBp(t))));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void slopesAndJumpsAreThoseOfTicks(long seed) {
    StepDeal deal = new StepDeal(seed, 25, false);
    int name =
        IntStream.range(0, 25)
            .filter(i -> deal.market.credits().get(i).curve().quotes()[0] > 0.005)
            .findFirst()
            .orElseThrow();
    Credit credit = deal.market.credits().get(name);
    try (Pricer pricer = deal.pricer(Engine.EXACT, Backend.SIMD).build();
        Pricer fine = deal.pricer(Engine.EXACT, Backend.SIMD).integrationTolerance(1e-7).build()) {
      RiskReport report = pricer.risk().report(1, RiskScope.DEFAULT);
      double coupon = fine.price().parSpreadBp(1);
      DoubleSupplier value =
          () -> {
            Result result = fine.price();
            return result.protectionLeg(1)
                - 1e-4 * coupon * result.riskyAnnuity(1)
                + result.realisedLoss(1);
          };
      double hazard = credit.curve().quotes()[0];
      double step = 1e-4 / (1 - credit.recovery());
      fine.updateCurve(name, new double[] {hazard + 0.3 * step});
      double up = value.getAsDouble();
      fine.updateCurve(name, new double[] {hazard - 0.3 * step});
      double cs01 = (up - value.getAsDouble()) / 0.6;
      assertThat(report.value(Measure.CS01, credit.name()))
          .as("%s", deal)
          .isCloseTo(cs01, within(0.005 * Math.abs(cs01) + 1e-9));
      fine.updateDefault(name, credit.recovery());
      assertThat(report.value(Measure.JUMP_TO_DEFAULT, credit.name()))
          .as("%s", deal)
          .isCloseTo(value.getAsDouble(), within(0.01 * Math.abs(value.getAsDouble()) + 1e-6));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NAP", "NAP_BETA", "AMC", "POISSON"})
  void anEngineThatCannotTakeStepsSaysSo(Engine engine) {
    for (long seed = 0; seed < 4; seed++) {
      StepDeal deal = new StepDeal(seed, 30, engine != Engine.POISSON);
      assertThatThrownBy(deal.pricer(engine, Backend.SIMD)::build)
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining(engine.toString())
          .hasMessageContaining(deal.ofLoans ? "loans" : "Krekel");
    }
  }

  /** Two loans that fall in straight lines, against a sum over both their times of default. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aLinearLoanLosesItsBalanceAtTheMomentOfDefault(int paymentsPerYear) {
    double[] years = {1.7, 4};
    double beta = 0.5;
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0)).correlation(new Correlation.Flat(beta * beta));
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(3, paymentsPerYear))
            .tranche(Tranche.of(Strike.percent(10), Strike.percent(35)));
    CreditCurve curve =
        CreditCurve.ofDefaultProbabilities(
            new double[] {0.6, 3}, new double[] {1 - Math.exp(-0.03), 1 - Math.exp(-0.39)});
    for (int name = 0; name < 2; name++) {
      market.credit(Credit.of("N" + name, curve, 0.4));
      trade.notional("P", "N" + name, 1).loans("N" + name, List.of(Loan.linear(1, years[name])));
    }
    int steps = 600;
    double[] thresholds =
        IntStream.rangeClosed(0, steps)
            .mapToDouble(k -> 3.0 * k / steps)
            .map(
                time ->
                    Normal.quantile(
                        1e-300 - Math.expm1(-0.05 * time - 0.1 * Math.max(0, time - 0.6))))
            .toArray();
    double expected = 0;
    for (double factor = -7; factor < 7; factor += 0.25) {
      double[] chance = new double[steps + 1];
      for (int k = 0; k <= steps; k++) {
        chance[k] =
            (k == steps
                    ? 1
                    : Normal.cdf((thresholds[k + 1] - beta * factor) / Math.sqrt(1 - beta * beta)))
                - Normal.cdf((thresholds[k] - beta * factor) / Math.sqrt(1 - beta * beta));
      }
      for (int j = 0; j <= steps; j++) {
        for (int k = 0; k <= steps; k++) {
          double first = j == steps ? 0 : Math.max(0, 1 - 3 * (j + 0.5) / steps / years[0]);
          double second = k == steps ? 0 : 1 - 3 * (k + 0.5) / steps / years[1];
          expected +=
              0.25
                  * Normal.density(factor)
                  * chance[j]
                  * chance[k]
                  * Math.clamp(0.6 * (first + second) - 0.2, 0, 0.5);
        }
      }
    }
    assertThat(price(Pricer.builder(trade.build(), market.build())).protectionLeg(0))
        .isCloseTo(expected, within(5e-4 * expected));
  }
}
