package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExactAndSimulationTest {
  @Property(seed = "1", tries = 120)
  void exactEqualsEnumerationTwoAndThreeLayersDeep(@ForAll long seed, @ForAll boolean threeLayers) {
    SmallDeal small = new SmallDeal(seed, threeLayers ? 3 : 2);
    for (Backend backend : List.of(Backend.SCALAR, Backend.SIMD)) {
      Result result =
          Cases.price(
              Cases.pricer(small.deal(), Engine.EXACT)
                  .backend(backend)
                  .integrationTolerance(1e-11));
      for (int date = 0; date < 2; date++) {
        double[] expected = small.enumerate(date + 1);
        for (int t = 0; t < expected.length; t++) {
          assertThat(result.expectedLoss(t, date))
              .isCloseTo(expected[t], within(1e-10 * (result.detach(t) - result.attach(t))));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMD", "SCALAR"})
  void theIntervalCoversTheTruthNineteenTimesInTwenty(Backend backend) {
    int covered = 0;
    int trials = 0;
    for (int seed = 0; seed < 3000; seed++) {
      Deal deal = new SmallDeal(seed / 10, 2 + seed / 10 % 2).deal();
      double truth =
          Cases.price(Cases.pricer(deal, Engine.EXACT).integrationTolerance(1e-8)).parSpreadBp(0);
      Result result =
          Cases.price(Cases.pricer(deal, Engine.MC).backend(backend).paths(6144).seed(seed));
      if (truth > 10) {
        assertThat(result.parSpreadBp(0)).isCloseTo(truth, within(5 * result.standardErrorBp(0)));
        covered +=
            Math.abs(result.parSpreadBp(0) - truth) <= 1.96 * result.standardErrorBp(0) ? 1 : 0;
        trials++;
      }
    }
    assertThat(trials).isGreaterThan(2000);
    assertThat((double) covered / trials).isBetween(0.93, 0.965);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kreinin-1340", "market-225", "dense-1400", "wide-40"})
  void simulationAndTheDefaultEngineMeetTheIndependentSimulation(String name) {
    Json expected = Cases.expected(name).get("mc");
    Result simulated = Cases.price(Cases.pricer(Cases.deal(name), Engine.MC).seed(7));
    Result automatic = Cases.price(Cases.pricer(Cases.deal(name), Engine.AUTO));
    for (int t = 0; t < simulated.trancheCount(); t++) {
      double spread = expected.get("parSpreadBp").numbers()[t];
      assertThat(simulated.parSpreadBp(t))
          .isCloseTo(
              spread,
              within(
                  4
                      * Math.hypot(
                          simulated.standardErrorBp(t),
                          expected.get("standardErrorBp").numbers()[t])));
      assertThat(simulated.standardErrorBp(t))
          .isLessThanOrEqualTo(0.005 / 4 * simulated.parSpreadBp(t));
      assertThat(automatic.parSpreadBp(t)).isCloseTo(spread, withinPercentage(0.5));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AMC", "MC"})
  void insideKreininsMonteCarloIntervals(Engine engine) {
    Result result = Cases.price(Cases.pricer(Cases.deal("kreinin-1340"), engine));
    List<Json> intervals =
        Cases.expected("kreinin-1340").get("published").get("monteCarlo95Bp").items();
    for (int t = 0; t < intervals.size(); t++) {
      assertThat(result.parSpreadBp(t))
          .isBetween(intervals.get(t).numbers()[0], intervals.get(t).numbers()[1]);
    }
  }

  /** The fingerprint was taken at 512 bits; this test runs again at the other widths. */
  @Tag("width")
  @Test
  void aSeedGivesOneResultForAnyThreadsAndWidth() {
    Deal deal = new SmallDeal(3, 3).deal();
    double[] alone = Cases.losses(Cases.price(Cases.pricer(deal, Engine.MC).paths(12_000).seed(5)));
    assertThat(
            Cases.losses(
                Cases.price(Cases.pricer(deal, Engine.MC).paths(12_000).seed(5).threads(3))))
        .isEqualTo(alone);
    assertThat(Cases.losses(Cases.price(Cases.pricer(deal, Engine.MC).paths(12_000).seed(6))))
        .isNotEqualTo(alone);
    assertThat(Arrays.stream(alone).sum()).isCloseTo(5.970797218942647, withinPercentage(1e-11));
  }

  @Property(seed = "2", tries = 60)
  void vectorAndScalarAmcAndLhpAgreeEvenOnSingularPools(
      @ForAll long seed, @ForAll boolean sampled) {
    Deal deal = new RandomDeal(seed, seed % 4 == 0).deal();
    Pricer.Builder builder = Cases.pricer(deal, sampled ? Engine.AMC : Engine.LHP).paths(1);
    Result vector = Cases.price(builder);
    assertThat(Cases.losses(vector))
        .containsExactly(
            Cases.losses(Cases.price(builder.backend(Backend.SCALAR))),
            within(1e-5 * vector.detach(vector.trancheCount() - 1)));
  }

  @Test
  void enginesRefuseWhatTheyCannotPriceAndNameOneThatCan() {
    assertThatThrownBy(() -> Cases.pricer(new SmallDeal(1, 3).deal(), Engine.NAP).build())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("use mc");
    assertThatThrownBy(() -> Cases.pricer(Cases.deal("market-225"), Engine.POISSON).build())
        .hasMessageContaining("use mc");
    assertThatThrownBy(() -> Cases.pricer(Cases.deal("wide-40"), Engine.EXACT).build())
        .hasMessageContainingAll("joint losses", "3,000,000", "use mc");
  }

  @Test
  void autoSaysWhichAndWhyAndANamedApproximationWarns() {
    Deal deal = Cases.deal("market-225");
    assertThat(Cases.price(Cases.pricer(deal, Engine.AUTO)).engineReason())
        .contains("a simulation of this deal showed it within");
    assertThat(Cases.price(Cases.pricer(deal, Engine.AUTO).tolerance(0.25)).engine())
        .isEqualTo(Engine.CONVOLUTION);
    assertThat(Cases.price(Cases.pricer(new SmallDeal(1, 3).deal(), Engine.AUTO)).engine())
        .isEqualTo(Engine.EXACT);
    assertThat(Cases.price(Cases.pricer(deal, Engine.NAP)).warnings())
        .anyMatch(warning -> warning.startsWith("nap is an approximation"));
    assertThat(Cases.price(Cases.pricer(deal, Engine.NAP_BETA).tolerance(0.25)).warnings())
        .isEmpty();
  }
}
