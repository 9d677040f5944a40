package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The convolution engine against name-level simulation, and the rule that chooses it. */
class ConvolutionTest {
  private static void assertWithin(Result result, double[] truth, double[] noise, double percent) {
    for (int t = 0; t < truth.length; t++) {
      assertThat(result.parSpreadBp(t))
          .as("tranche %d", t)
          .isCloseTo(truth[t], within(percent / 100 * truth[t] + 2 * noise[t]));
    }
  }

  private static void assertNearSimulation(Deal deal, double percent, long paths) {
    Result truth = Cases.price(Cases.pricer(deal, Engine.MC).paths(paths).threads(2));
    assertWithin(
        Cases.price(Cases.pricer(deal, Engine.CONVOLUTION)),
        Cases.spreads(truth),
        IntStream.range(0, truth.trancheCount()).mapToDouble(truth::standardErrorBp).toArray(),
        percent);
  }

  @ParameterizedTest
  @CsvSource({
    "market-225,0.5",
    "ragged-260,0.5",
    "clustered-6,0.5",
    "two-children,0.5",
    "dense-1400,0.5",
    "kreinin-1340,0.5",
    "wide-40,0.5",
    "core-100,1",
    "thin-parents,1",
    "core-25,3",
    "core-low-correlation,3"
  })
  void meetsTheIndependentSimulations(String name, double percent) {
    Json expected = Cases.expected(name).get("mc");
    assertWithin(
        Cases.price(Cases.pricer(Cases.deal(name), Engine.CONVOLUTION)),
        expected.get("parSpreadBp").numbers(),
        expected.get("standardErrorBp").numbers(),
        percent);
  }

  /** Five pools of 80 names, of which some are in every pool, with one feature. */
  private static Deal deal(int common, String feature) {
    SplittableRandom random = new SplittableRandom(common);
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.04))
            .correlation(
                feature.equals("mixture")
                    ? new Correlation.Mixture(
                        List.of(
                            new Correlation.Mixture.Component(0.2, 0.7),
                            new Correlation.Mixture.Component(0.8, 0.3)),
                        Correlation.Mixture.Mixing.PORTFOLIO)
                    : new Correlation.Flat(feature.equals("steep") ? 0.9 : 0.35));
    market.tails(feature.equals("student") ? new Tails(4, 6) : Tails.GAUSSIAN);
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(5, 1)).recoveryWritesDown(feature.equals("write-down"));
    for (int pool = 0; pool < 5; pool++) {
      for (int i = 0; i < 80; i++) {
        String name = i < common ? "C" + i : pool + "-" + i;
        double hazard =
            feature.equals("extreme") && i % 30 == 0
                ? i / 30 % 2 * 2.0
                : random.nextDouble(0.004, 0.02);
        if (pool == 0 || i >= common) {
          market.credit(
              Credit.of(
                  name,
                  (feature.equals("seasoned") && i % 40 == 0)
                          || (feature.equals("equity after a default") && name.equals("0-50"))
                      ? CreditCurve.defaulted()
                      : CreditCurve.ofHazard(hazard),
                  0.3 + 0.1 * random.nextInt(3)));
        }
        trade.notional("P" + pool, name, 10);
      }
      int attach = feature.contains("equity") ? 0 : 5;
      Child child = Child.of("P" + pool, Strike.percent(attach), Strike.percent(attach + 3));
      trade.child(feature.equals("short") && pool == 4 ? child.heldShort() : child);
      if (feature.equals("two on a pool")) {
        trade.child(Child.of("P" + pool, Strike.percent(10), Strike.percent(12)));
      }
    }
    double[] stack = {0, 10, 30, 50, 100};
    IntStream.range(1, stack.length)
        .forEach(
            t -> trade.tranche(Tranche.of(Strike.percent(stack[t - 1]), Strike.percent(stack[t]))));
    return new Deal(trade.build(), market.build(), List.of());
  }

  @ParameterizedTest
  @CsvSource({
    "0,none,0.5",
    "80,none,0.5",
    "72,none,0.5",
    "20,steep,0.5",
    "20,extreme,0.5",
    "20,seasoned,0.5",
    "20,write-down,0.5",
    "20,two on a pool,0.5",
    "20,mixture,1",
    "20,equity,0.6",
    "50,equity,1.5",
    "20,equity after a default,1",
    "20,student,1",
    "20,short,1"
  })
  void pricesWhatDesksHold(int common, String feature, double percent) {
    assertNearSimulation(deal(common, feature), percent, 500_000);
  }

  @Test
  void underASkewEachChildTakesItsImpliedLaw() {
    assertNearSimulation(
        Deal.read(Path.of(System.getProperty("cdo2.root"), "examples/skew/cdo-squared.json")),
        1.5,
        400_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "equity"})
  void adjointsAndJumpsMeetRepricing(String feature) {
    Deal deal = deal(20, feature);
    try (Pricer adjoint = Cases.pricer(deal, Engine.CONVOLUTION).build();
        Pricer bumped =
            Cases.pricer(deal, Engine.CONVOLUTION)
                .backend(Backend.SCALAR)
                .integrationTolerance(1e-6)
                .build()) {
      for (int t = 0; t < 4; t++) {
        assertThat(adjoint.risk().hasAdjoints(t)).isTrue();
        for (int name : new int[] {3, 200}) {
          assertThat(adjoint.risk().cs01(t, name))
              .isCloseTo(bumped.risk().cs01(t, name), withinPercentage(0.5));
          assertThat(adjoint.risk().recovery01(t, name))
              .isCloseTo(bumped.risk().recovery01(t, name), withinPercentage(0.5));
          assertThat(adjoint.risk().beta01(t, name))
              .isCloseTo(bumped.risk().beta01(t, name), withinPercentage(0.5));
          assertThat(adjoint.risk().jumpToDefault(t, name))
              .isCloseTo(bumped.risk().jumpToDefault(t, name), withinPercentage(3));
        }
      }
    }
  }

  @Test
  void autoLeavesItAloneWhereASimulationAgrees() {
    Result close = Cases.price(Cases.pricer(Cases.deal("market-225"), Engine.AUTO));
    assertThat(close.engine()).isEqualTo(Engine.CONVOLUTION);
    assertThat(close.isCorrected()).isFalse();
    assertThat(close.errorBound()).isBetween(0.002, 0.005);
    assertThat(close.warnings()).isEmpty();
  }

  @Test
  void aResultSaysWhenItsErrorIsStaleUntilThatIsMeasuredAgain() {
    Deal deal = Cases.deal("market-225");
    try (Pricer pricer = Cases.pricer(deal, Engine.NAP_BETA).build()) {
      assertThat(pricer.measureError()).isBetween(0.03, 0.045);
      pricer.updateCurve(0, new double[] {0.03});
      assertThat(pricer.price().isErrorBoundStale()).isFalse();
      IntStream.range(0, 225).forEach(name -> pricer.updateCurve(name, new double[] {0.002}));
      assertThat(pricer.price().isErrorBoundStale()).isTrue();
      assertThat(pricer.price().warnings()).anyMatch(warning -> warning.contains("measureError"));
      double error = pricer.measureError();
      assertThat(pricer.price().errorBound()).isEqualTo(error);
      assertThat(pricer.price().isErrorBoundStale()).isFalse();
    }
  }

  /** Its losses are few enough for exact, but its write-downs are not. */
  @Test
  void autoPricesASmallDealWithWriteDowns() {
    assertWithin(
        Cases.price(Cases.pricer(Cases.deal("faults/auto-write-down"), Engine.AUTO)),
        new double[] {81.7, 76.4, 63.1, 43.1},
        new double[4],
        1);
  }

  @Test
  void refusesByNameWhatItCannotPrice() {
    Deal nested = Deal.read(Path.of(System.getProperty("cdo2.root"), "examples/cdo-cubed.json"));
    assertThatThrownBy(() -> Cases.pricer(nested, Engine.CONVOLUTION).build())
        .hasMessageContaining("convolution engine cannot price children that hold children");
  }
}
