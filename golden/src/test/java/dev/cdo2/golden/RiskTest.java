package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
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
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RiskTest {
  /**
   * A random deal whose inputs can all move both ways, with strikes that no sum of losses falls on.
   */
  private static Deal smooth(long seed, boolean plain) {
    RandomDeal random = new RandomDeal(seed, !plain && seed % 4 == 0);
    SplittableRandom draws = new SplittableRandom(seed);
    Market.Builder market =
        Market.builder(DiscountCurve.flat(random.rate)).valuationDate(LocalDate.of(2026, 5, 4));
    List<Credit> credits =
        random.credits.subList(
            0, plain ? Math.min(40, random.credits.size()) : random.credits.size());
    for (Credit credit : credits) {
      double level = draws.nextDouble(0.003, 0.04);
      CreditCurve curve =
          switch (draws.nextInt(3)) {
            case 0 -> CreditCurve.ofHazard(level);
            case 1 ->
                CreditCurve.ofDefaultProbabilities(
                    new double[] {1, 4}, new double[] {level, 5 * level});
            default ->
                CreditCurve.ofParSpreads(
                    List.of(Period.ofYears(2), Period.ofYears(5)),
                    new double[] {5e3 * level, 7e3 * level});
          };
      market.credit(
          Credit.of(credit.name(), curve, Math.clamp(credit.recovery(), 0.1, 0.7))
              .withBeta(Math.min(0.99, credit.loadings()[0])));
    }
    if (!plain) {
      return new Deal(random.trade(), market.build(), List.of());
    }
    Trade.Builder trade =
        Trade.builder(random.schedule).legs(random.legs).recoveryWritesDown(draws.nextInt(4) == 0);
    credits.forEach(credit -> trade.notional("P", credit.name(), draws.nextInt(1, 4)));
    double[] strikes = {0, 4.3117, 12.7713, 33.1931, 100};
    IntStream.range(1, strikes.length)
        .forEach(
            t ->
                trade.tranche(
                    Tranche.of(Strike.percent(strikes[t - 1]), Strike.percent(strikes[t]))));
    return new Deal(trade.build(), market.build(), List.of());
  }

  private interface Measure {
    double of(int tranche, int name);
  }

  /** Within 0.1% of the tranche's largest. */
  private static void assertClose(
      String what, Measure measure, int name, double[] expected, Deal deal, Result result) {
    for (int t = 0; t < expected.length; t++) {
      int tranche = t;
      double largest =
          IntStream.range(0, deal.market().credits().size())
              .mapToDouble(each -> Math.abs(measure.of(tranche, each)))
              .max()
              .orElseThrow();
      assertThat(measure.of(t, name))
          .as("%s of name %d, tranche %d", what, name, t)
          .isCloseTo(
              expected[t], within(1e-3 * largest + 1e-9 * (result.detach(t) - result.attach(t))));
    }
  }

  private static void assertAdjoints(Deal deal, Engine engine, int name) {
    Repricing again = new Repricing(deal, engine);
    try (Pricer pricer = again.builder(deal.market()).build()) {
      Risk risk = pricer.risk();
      Result result = pricer.price();
      assertThat(risk.hasAdjoints(0)).isTrue();
      assertClose(
          "cs01",
          risk::cs01,
          name,
          again.central(bp -> again.with(name, credit -> Repricing.widened(credit, bp)), 0.1),
          deal,
          result);
      assertClose(
          "recovery",
          risk::recovery01,
          name,
          again.central(
              size ->
                  again.with(name, credit -> credit.withRecovery(credit.recovery() + 0.01 * size)),
              0.002),
          deal,
          result);
      if (deal.market().correlation() instanceof Correlation.Betas) {
        assertClose(
            "beta",
            risk::beta01,
            name,
            again.central(
                size ->
                    again.with(name, credit -> credit.withBeta(credit.loadings()[0] + 0.01 * size)),
                0.02),
            deal,
            result);
      }
      double[] parallel =
          again.central(
              bp -> deal.market().toBuilder(credit -> Repricing.widened(credit, bp)).build(), 0.02);
      for (int t = 0; t < parallel.length; t++) {
        int tranche = t;
        double[] cs01 =
            IntStream.range(0, deal.market().credits().size())
                .mapToDouble(each -> risk.cs01(tranche, each))
                .toArray();
        assertThat(Arrays.stream(cs01).sum())
            .isCloseTo(
                parallel[t],
                within(1e-3 * Arrays.stream(cs01).map(Math::abs).sum() + 1e-9 * result.detach(t)));
        assertThat(
                IntStream.range(0, deal.market().credits().get(name).curve().quotes().length)
                    .mapToDouble(k -> risk.cs01AtQuote(tranche, name, k))
                    .sum())
            .isCloseTo(cs01[name], within(1e-4 * Math.abs(cs01[name]) + 1e-10));
      }
    }
  }

  @Property(seed = "1", tries = 90)
  void adjointsEqualCentralDifferences(@ForAll long seed) {
    Engine engine = List.of(Engine.NAP, Engine.NAP_BETA, Engine.EXACT).get(Math.floorMod(seed, 3));
    Deal deal = smooth(seed, engine == Engine.EXACT);
    assertAdjoints(deal, engine, Math.floorMod(seed, deal.market().credits().size()));
  }

  @net.jqwik.api.Tag("width")
  @Property(seed = "2", tries = 6)
  void onEveryShapeOfVector(@ForAll long seed) {
    adjointsEqualCentralDifferences(seed);
  }

  @Property(seed = "3", tries = 12)
  void adjointsGoThroughMixturesAndBaseCorrelation(@ForAll long seed) {
    int model = Math.floorMod(seed, 3);
    boolean plain = model == 2 || seed % 2 == 0;
    Correlation correlation =
        model == 2
            ? SkewTest.skew().build()
            : new Correlation.Mixture(
                List.of(
                    new Correlation.Mixture.Component(0.05, 0.7),
                    new Correlation.Mixture.Component(0.8, 0.3)),
                model == 0
                    ? Correlation.Mixture.Mixing.NAME
                    : Correlation.Mixture.Mixing.PORTFOLIO);
    Deal deal = SkewTest.under(smooth(seed, plain), correlation);
    assertAdjoints(deal, plain ? Engine.EXACT : Engine.NAP_BETA, 0);
    try (Pricer vector =
            Cases.pricer(deal, plain ? Engine.EXACT : Engine.NAP_BETA)
                .integrationTolerance(1e-8)
                .build();
        Pricer scalar =
            Cases.pricer(deal, plain ? Engine.EXACT : Engine.NAP_BETA)
                .integrationTolerance(1e-8)
                .backend(Backend.SCALAR)
                .build()) {
      assertThat(scalar.risk().hasAdjoints(0)).isFalse();
      assertClose(
          "beta",
          vector.risk()::beta01,
          0,
          new double[] {scalar.risk().beta01(0, 0)},
          deal,
          vector.price());
      assertClose(
          "cs01",
          vector.risk()::cs01,
          0,
          new double[] {scalar.risk().cs01(0, 0)},
          deal,
          vector.price());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "dense-1400,NAP",
    "dense-1400,NAP_BETA",
    "market-225,NAP_BETA",
    "kreinin-1340,NAP",
    "index-125,EXACT"
  })
  void theSharedCasesAtTheDefaultTolerance(String name, Engine engine) {
    Deal deal = Cases.deal(name);
    Repricing again = new Repricing(deal, engine);
    try (Pricer pricer = Cases.pricer(deal, engine).build()) {
      Result before = pricer.price();
      for (int each = 3;
          each < deal.market().credits().size();
          each += deal.market().credits().size() / 3) {
        int moved = each;
        assertClose(
            "cs01",
            pricer.risk()::cs01,
            each,
            again.central(bp -> again.with(moved, credit -> Repricing.widened(credit, bp)), 0.1),
            deal,
            before);
        assertClose(
            "jump",
            pricer.risk()::jumpToDefault,
            each,
            again.change(
                deal.market(),
                again.with(each, credit -> credit.withCurve(CreditCurve.defaulted())),
                1),
            deal,
            before);
      }
      assertThat(Cases.spreads(pricer.price())).isEqualTo(Cases.spreads(before));
    }
  }

  @Property(seed = "4", tries = 25)
  void jumpToDefaultIsRepricingWithTheNameDefaulted(@ForAll long seed) {
    Deal deal = smooth(seed, false);
    Repricing again = new Repricing(deal, seed % 2 == 0 ? Engine.NAP : Engine.NAP_BETA);
    try (Pricer pricer = again.builder(deal.market()).integrationTolerance(1e-6).build()) {
      assertClose(
          "jump",
          pricer.risk()::jumpToDefault,
          0,
          again.change(
              deal.market(), again.with(0, credit -> credit.withCurve(CreditCurve.defaulted())), 1),
          deal,
          pricer.price());
    }
  }

  @Test
  void aSimulationBumpsOnCommonRandomNumbers() {
    Deal deal = smooth(7, true);
    try (Pricer exact = Cases.pricer(deal, Engine.EXACT).build();
        Pricer simulated = Cases.pricer(deal, Engine.MC).paths(200_000).threads(2).build()) {
      Risk truth = exact.risk();
      Risk risk = simulated.risk();
      double error = risk.cs01StandardError(0, 0);
      assertThat(error).isPositive().isLessThan(0.1 * truth.cs01(0, 0));
      assertThat(risk.cs01(0, 0)).isCloseTo(truth.cs01(0, 0), within(4 * error));
      assertThat(risk.jumpToDefault(1, 0))
          .isCloseTo(
              truth.jumpToDefault(1, 0), within(4 * risk.jumpToDefaultStandardError(1, 0) + 1e-9));
      assertThat(risk.spreadDv01(1))
          .isCloseTo(truth.spreadDv01(1), within(4 * risk.spreadDv01StandardError(1)));
    }
  }

  @Test
  void marketWideFiguresAreRepricings() {
    Deal deal = SkewTest.under(Cases.deal("hull-white-100"), new Correlation.Flat(0.3));
    Market market = deal.market();
    Repricing again = new Repricing(deal, Engine.EXACT);
    try (Pricer pricer = again.builder(market).build()) {
      Risk risk = pricer.risk();
      assertThat(risk.correlation01(1))
          .isCloseTo(
              again
                  .change(
                      market,
                      market.toBuilder(c -> c).correlation(new Correlation.Flat(0.31)).build(),
                      1)[1],
              withinPercentage(0.01));
      assertThat(risk.rate01(1))
          .isCloseTo(
              again
                  .change(
                      market,
                      market.toBuilder(c -> c)
                          .discount(DiscountCurve.flat(market.discount().zeroRates()[0] + 1e-4))
                          .build(),
                      1)[1],
              withinPercentage(0.01));
      DoubleFunction<Market> wider =
          bp -> market.toBuilder(credit -> Repricing.widened(credit, bp)).build();
      assertThat(risk.spreadGamma(1))
          .isCloseTo(
              again.change(market, wider.apply(1), 1)[1]
                  + again.change(market, wider.apply(-1), 1)[1],
              withinPercentage(0.5));
    }
  }

  /** The whole of a pool of one name with no recovery is that name's CDS. */
  @Test
  void aCdsHedgesItselfAndAtParHasOnlyItsCarry() {
    Trade trade =
        Trade.builder(Schedule.ofYears(5, 4))
            .notional("P", "A", 1000)
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)).withSide(Side.SELL))
            .build();
    Market market =
        Market.builder(DiscountCurve.flat(0.03))
            .credit(Credit.of("A", CreditCurve.ofHazard(0.02), 0).withBeta(0.5))
            .credit(Credit.of("B", CreditCurve.ofHazard(0.02), 0).withBeta(0.5))
            .build();
    try (Pricer pricer = Pricer.builder(trade, market).integrationTolerance(1e-8).build()) {
      Risk risk = pricer.risk();
      assertThat(risk.cdsHedge(0, 0)).isCloseTo(-1000, withinPercentage(0.01));
      assertThat(risk.indexHedgeRatio(0)).isCloseTo(-1, withinPercentage(0.01));
      assertThat(risk.jumpToDefault(0, 0)).isCloseTo(-1000, withinPercentage(1e-6));
      assertThat(risk.theta(0)).isCloseTo(1000 * 0.02 / 365, withinPercentage(0.5));
      assertThat(risk.cs01(0, 1)).isZero();
      pricer.updateCurve(0, new double[] {0});
      assertThat(risk.cs01(0, 0))
          .isCloseTo(-1e-4 * 1000 * (1 - Math.exp(-0.15)) / 0.03, withinPercentage(0.1));
    }
  }

  @Test
  void childrenThatAreHeldWholeHedgeAndShareTheParent() {
    Trade.Builder trade = Trade.builder(Schedule.ofYears(3, 1));
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03)).correlation(new Correlation.Flat(0.3));
    for (int i = 0; i < 12; i++) {
      market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.02), 0.4));
      trade.notional("A", "N" + i, i < 8 ? 1 : 0).notional("B", "N" + i, i < 4 ? 0 : 3);
    }
    Stream.of("A", "B")
        .forEach(pool -> trade.child(Child.of(pool, Strike.percent(5), Strike.percent(20))));
    try (Pricer pricer =
        Pricer.builder(
                trade.tranche(Tranche.of(Strike.percent(0), Strike.percent(100))).build(),
                market.build())
            .integrationTolerance(1e-7)
            .build()) {
      IntStream.range(0, 12).forEach(name -> pricer.updateCurve(name, new double[] {0.05}));
      assertThat(pricer.risk().childHedgeRatio(0, 1)).isCloseTo(1, withinPercentage(0.1));
      assertThat(pricer.risk().childLossShare(1)).isCloseTo(0.75, withinPercentage(0.01));
      assertThat(pricer.risk().overlap("A", "B")).isEqualTo(0.5);
    }
  }
}
