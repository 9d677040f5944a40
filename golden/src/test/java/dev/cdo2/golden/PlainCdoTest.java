package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.math.BivariateNormal;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.pricing.LossDistribution;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainCdoTest {
  private static Trade.Builder stack(double... strikes) {
    Trade.Builder trade = Trade.builder(Schedule.ofYears(5, 4));
    IntStream.range(1, strikes.length)
        .forEach(
            t ->
                trade.tranche(
                    Tranche.of(Strike.percent(strikes[t - 1]), Strike.percent(strikes[t]))));
    return trade;
  }

  private static Market.Builder market(
      int names, double correlation, IntFunction<CreditCurve> curve, IntToDoubleFunction recovery) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.05)).correlation(new Correlation.Flat(correlation));
    IntStream.range(0, names)
        .forEach(i -> market.credit(Credit.of("N" + i, curve.apply(i), recovery.applyAsDouble(i))));
    return market;
  }

  private static Market.Builder hullWhite(int names, double correlation) {
    return market(names, correlation, _ -> CreditCurve.ofHazard(0.01), _ -> 0.4);
  }

  private static CreditCurve byFiveYears(double probability) {
    return CreditCurve.ofDefaultProbabilities(new double[] {5}, new double[] {probability});
  }

  private static Result price(Trade.Builder trade, Market.Builder market) {
    return Cases.price(Pricer.builder(trade.build(), market.build()).backend(Backend.AUTO));
  }

  private static void assertSpreads(Result result, double share, double... expected) {
    for (int t = 0; t < expected.length; t++) {
      assertThat(result.parSpreadBp(t))
          .as("tranche %d", t + 1)
          .isCloseTo(expected[t], within(Math.max(1, share * expected[t])));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"index-125", "hull-white-100", "independent-100"})
  void autoPicksExactAndMeetsTheIndependentAnswers(String name) {
    for (Backend backend : List.of(Backend.SIMD, Backend.SCALAR)) {
      Result result = Cases.price(Cases.pricer(Cases.deal(name), Engine.AUTO).backend(backend));
      assertThat(result.engine()).isEqualTo(Engine.EXACT);
      for (int t = 0; t < result.trancheCount(); t++) {
        assertThat(result.parSpreadBp(t))
            .isCloseTo(
                Cases.expected(name).get("exact").get("parSpreadBp").numbers()[t],
                withinPercentage(0.01));
      }
    }
  }

  @Test
  void thePublishedFigures() {
    assertSpreads(
        Cases.price(Cases.pricer(Cases.deal("hull-white-100"), Engine.EXACT)),
        0.01,
        1487,
        472,
        203,
        7);
    assertSpreads(
        Cases.price(Cases.pricer(Cases.deal("independent-100"), Engine.EXACT)), 0, 959, 41, 4, 0);
    assertSpreads(
        Cases.price(Cases.pricer(Cases.deal("independent-100"), Engine.POISSON)), 0, 958, 43, 4, 0);
    assertSpreads(price(stack(0, 3, 6, 10, 100), hullWhite(100, 0.1)), 0.04, 2279, 450, 89, 1);
    assertSpreads(
        price(stack(0, 3, 6, 10, 100), hullWhite(100, 0.3).tails(new Tails(5, 5))),
        0.04,
        1713,
        359,
        136,
        9);
  }

  private static Trade.Builder basket(int count) {
    Trade.Builder trade = Trade.builder(Schedule.ofYears(5, 4));
    IntStream.rangeClosed(1, count).forEach(n -> trade.tranche(Tranche.nthToDefault(n)));
    return trade;
  }

  @Test
  void hullAndWhitesBasket() {
    assertSpreads(price(basket(10), hullWhite(10, 0.3)), 0.02, 440, 139, 53, 21, 8, 3, 1, 0, 0, 0);
    assertSpreads(
        price(basket(10), hullWhite(10, 0.6)), 0.02, 293, 137, 79, 49, 31, 19, 12, 7, 3, 1);
  }

  @Test
  void theFirstOfIndependentNamesPaysEachLossByItsHazard() {
    Result result =
        price(
            basket(1),
            market(3, 0, i -> CreditCurve.ofHazard(0.02 + 0.05 * i), i -> 0.1 + 0.3 * i));
    double lossRate = 0.02 * 0.9 + 0.07 * 0.6 + 0.12 * 0.3;
    assertThat(result.protectionLeg(0))
        .isCloseTo(lossRate / 0.26 * -Math.expm1(-5 * 0.26), withinPercentage(0.001));
  }

  @Test
  void anUnequalBasketAgreesWithItsSimulation() {
    Market market =
        market(6, 0.4, i -> CreditCurve.ofHazard(0.01 + 0.03 * i), i -> 0.15 * i).build();
    Result exact = Cases.price(Pricer.builder(basket(4).build(), market));
    Result simulated =
        Cases.price(Pricer.builder(basket(4).build(), market).engine(Engine.MC).paths(2_000_000));
    for (int t = 0; t < 4; t++) {
      assertThat(simulated.parSpreadBp(t))
          .isCloseTo(exact.parSpreadBp(t), within(4 * simulated.standardErrorBp(t)));
    }
  }

  @Test
  void unequalRecoveriesKeepTheExpectedLoss() {
    Result result =
        price(
            stack(0, 10, 100),
            market(10, 0.3, _ -> byFiveYears(0.1), i -> i % 2 == 0 ? 0.4 : 0.25));
    assertThat(result.expectedLoss(0, 19) + result.expectedLoss(1, 19))
        .isCloseTo(0.675, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "POISSON")
  void aCertainLossOfTenPercentCostsThreeToSevenItsWidth(Engine engine) {
    Market market = market(10, 0.3, i -> byFiveYears(i < 2 ? 1 : 0), _ -> 0.5).build();
    for (Backend backend : List.of(Backend.SIMD, Backend.SCALAR)) {
      Result result =
          Cases.price(
              Pricer.builder(stack(3, 7).build(), market).engine(engine).backend(backend).paths(1));
      assertThat(result.expectedLoss(0, 19)).isCloseTo(0.4, within(1e-9));
      assertThat(result.warnings())
          .anyMatch(warning -> warning.contains("gone by its first payment"));
    }
  }

  @Test
  void atCorrelationOneThePoolDefaultsAsOneName() {
    Result result = price(stack(0, 3, 60, 100), hullWhite(100, 1));
    assertThat(result.expectedLoss(0, 19))
        .isCloseTo(3 * -Math.expm1(-0.05), withinPercentage(0.01));
    assertThat(result.expectedLoss(1, 19))
        .isCloseTo(57 * -Math.expm1(-0.05), withinPercentage(0.01));
    assertThat(result.expectedLoss(2, 19)).isCloseTo(0, within(1e-9));
  }

  /**
   * So many names are near Vasicek's limit, where the tranche above K loses N2(c, a; beta) - K
   * N(a).
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-12})
  void tenThousandNamesNeitherUnderflowNorStrayFromTheLargePoolLimit(double difference) {
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(5, 1))
            .tranche(Tranche.of(Strike.percent(15), Strike.percent(100)));
    Result result =
        price(trade, market(10_000, 0.25, i -> byFiveYears(0.2 + difference * i), _ -> 0));
    double c = Normal.quantile(0.2);
    double a = (c - Math.sqrt(0.75) * Normal.quantile(0.15)) / 0.5;
    assertThat(result.expectedLoss(0, 4))
        .isCloseTo(
            1e4 * (BivariateNormal.upperOrthant(-c, -a, 0.5) - 0.15 * Normal.cdf(a)),
            withinPercentage(0.05));
  }

  @Test
  void lossesWithNoCommonUnitAreBucketedCloseToTheTruth() {
    Market.Builder market =
        market(14, 0.3, i -> CreditCurve.ofHazard(0.01 + 0.002 * i), i -> Math.sqrt(i + 2.5) % 0.7);
    Trade.Builder split =
        stack(0, 5, 12, 30, 100)
            .child(Child.of("P", Strike.percent(0), Strike.percent(50)))
            .child(Child.of("P", Strike.percent(50), Strike.percent(100)));
    IntStream.range(0, 14).forEach(i -> split.notional("P", "N" + i, 1));
    double[] truth =
        Cases.spreads(
            Cases.price(Pricer.builder(split.build(), market.build()).engine(Engine.EXACT)));
    Result bucketed = price(stack(0, 5, 12, 30, 100), market);
    for (int t = 0; t < truth.length; t++) {
      assertThat(bucketed.parSpreadBp(t)).isCloseTo(truth[t], withinPercentage(0.01));
    }
  }

  @Property(seed = "2", tries = 60)
  void independentNamesOfUnrelatedSizesMeetEnumeration(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] sizes = random.doubles(random.nextInt(3, 13), 1, 9).toArray();
    Trade.Builder trade = stack(0, 14, 30, 100);
    IntStream.range(0, sizes.length).forEach(i -> trade.notional("P", "N" + i, sizes[i]));
    Result result = price(trade, market(sizes.length, 0, _ -> byFiveYears(0.2), _ -> 0.4));
    for (int t = 0; t < result.trancheCount(); t++) {
      double width = result.detach(t) - result.attach(t);
      double expected = 0;
      for (int defaults = 0; defaults < 1 << sizes.length; defaults++) {
        double loss = 0;
        double chance = 1;
        for (int i = 0; i < sizes.length; i++) {
          boolean defaulted = (defaults >> i & 1) == 1;
          loss += defaulted ? 0.6 * sizes[i] : 0;
          chance *= defaulted ? 0.2 : 0.8;
        }
        expected += chance * Math.clamp(loss - result.attach(t), 0, width);
      }
      assertThat(result.expectedLoss(t, result.dateCount() - 1))
          .isCloseTo(expected, withinPercentage(0.05));
    }
  }

  /** The second pool has 20 more names, which recover in full. */
  @Test
  void namesThatLoseNothingLeaveAPoolOfUnrelatedLossesAsItWas() {
    Market.Builder market =
        market(
            60,
            0.2,
            i -> i < 40 ? CreditCurve.ofHazard(0.01) : byFiveYears(0.5),
            i -> i >= 40 ? 1 : i % 4 == 0 ? 0 : Math.sqrt(i + 2.5) % 0.7);
    Result[] results = new Result[2];
    for (int k = 0; k < 2; k++) {
      double points = k == 0 ? 100.0 / 40 : 100.0 / 60;
      Trade.Builder trade = stack(0, 2 * points, 3 * points, 8 * points);
      IntStream.range(0, 40 + 20 * k).forEach(i -> trade.notional("P", "N" + i, 1));
      results[k] =
          Cases.price(
              Pricer.builder(trade.build(), market.build())
                  .integrationTolerance(k == 0 ? 4e-9 : 1e-4));
    }
    assertSpreads(results[1], 5e-4, Cases.spreads(results[0]));
  }

  @Provide
  Arbitrary<Engine> onePoolEngines() {
    return Arbitraries.of(Engine.EXACT, Engine.POISSON, Engine.NORMAL, Engine.INVERSE_GAUSSIAN);
  }

  @Property(seed = "1", tries = 150)
  void simdEqualsScalarOnRandomPools(@ForAll long seed, @ForAll("onePoolEngines") Engine engine) {
    RandomDeal random = new RandomDeal(seed, false);
    Trade.Builder trade = Trade.builder(Schedule.ofYears(2, 1));
    IntStream.range(0, Math.min(60, random.credits.size()))
        .forEach(
            i ->
                trade.notional(
                    "P",
                    "N" + i,
                    random.notionals[0][i] * (seed % 5 == 0 ? Math.sqrt(1 + i % 7) : 1)));
    IntStream.range(1, random.stack.length)
        .forEach(
            t ->
                trade.tranche(
                    Tranche.of(
                        Strike.percent(random.stack[t - 1]), Strike.percent(random.stack[t]))));
    Deal deal = new Deal(trade.build(), random.market(), List.of());
    Verdict verdict =
        Checker.check(
            Recorder.record(new Source(Path.of("random"), ""), deal, engine), deal, Backend.SIMD);
    assertThat(verdict.passed()).as("%s", verdict).isTrue();
  }

  /** With write-downs the whole stack is the index, whose premium stops on every default. */
  @Test
  void writeDownsFromTheTopMakeTheStackAnIndex() {
    Result result =
        price(
            stack(0, 3, 30, 100).legs(LegConvention.PERIOD_END).recoveryWritesDown(true),
            hullWhite(100, 0.3));
    Result without =
        price(stack(0, 3, 30, 100).legs(LegConvention.PERIOD_END), hullWhite(100, 0.3));
    double index =
        IntStream.rangeClosed(1, 20).mapToDouble(i -> 25 * Math.exp(-0.06 * i / 4)).sum();
    assertThat(result.riskyAnnuity(0) + result.riskyAnnuity(1) + result.riskyAnnuity(2))
        .isCloseTo(index, withinPercentage(1e-4));
    assertThat(result.riskyAnnuity(0)).isCloseTo(without.riskyAnnuity(0), withinPercentage(1e-9));
    assertThat(result.protectionLeg(2)).isEqualTo(without.protectionLeg(2));
  }

  @Test
  void theLossDistributionOfACdoSquaredHasTheStacksExpectedLoss() {
    Deal deal = Cases.deal("market-225");
    double expected =
        Arrays.stream(
                Cases.expected("market-225").get("mc").get("expectedLossAtMaturity").numbers())
            .sum();
    assertThat(LossDistribution.of(deal.trade(), deal.market(), 5).mean())
        .isCloseTo(expected, withinPercentage(0.3));
  }
}
