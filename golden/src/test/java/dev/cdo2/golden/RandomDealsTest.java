package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Result;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** What must hold for any deal. */
class RandomDealsTest {
  @Provide
  Arbitrary<RandomDeal> deals() {
    return Arbitraries.randomValue(
        random -> new RandomDeal(random.nextLong(), random.nextInt(5) == 0));
  }

  @Provide
  Arbitrary<Engine> engines() {
    return Arbitraries.of(Engine.NAP, Engine.NAP_BETA);
  }

  @net.jqwik.api.Tag("width")
  @Property(seed = "1", tries = 60)
  void simdEqualsScalarOnEveryShape(
      @ForAll("deals") RandomDeal deal, @ForAll("engines") Engine engine) {
    Golden golden = Recorder.record(new Source(Path.of("random"), ""), deal.deal(), engine);
    Verdict verdict = Checker.check(golden, deal.deal(), Backend.SIMD);
    assertThat(verdict.passed()).as("%s", verdict).isTrue();
  }

  @Property(seed = "2", tries = 200)
  void simdEqualsScalar(@ForAll("deals") RandomDeal deal, @ForAll("engines") Engine engine) {
    simdEqualsScalarOnEveryShape(deal, engine);
  }

  @Property(seed = "3", tries = 400)
  void lossesStayWithinTheTrancheAndAdjacentOnesAddUp(
      @ForAll("deals") RandomDeal deal, @ForAll("engines") Engine engine) {
    Result result = Cases.price(Cases.pricer(deal.deal(), engine));
    int whole = result.trancheCount() - 1;
    for (int date = 0; date < result.dateCount(); date++) {
      double sum = 0;
      for (int t = 0; t < whole; t++) {
        assertThat(result.expectedLoss(t, date))
            .isBetween(0.0, (result.detach(t) - result.attach(t)) * (1 + 1e-12));
        assertThat(result.parSpreadBp(t)).isFinite();
        sum += result.expectedLoss(t, date);
      }
      assertThat(sum)
          .isCloseTo(result.expectedLoss(whole, date), within(1e-9 * result.detach(whole)));
    }
  }

  @Property(seed = "4", tries = 400)
  void orderAndTheUnitOfMoneyDoNotMatter(
      @ForAll("deals") RandomDeal deal, @ForAll("engines") Engine engine) {
    double unit = Math.pow(10, Math.floorMod(deal.seed, 15) - 5) * 1.37;
    Result result = Cases.price(Cases.pricer(deal.deal(), engine).integrationTolerance(1e-7));
    Deal other = new Deal(deal.trade(unit, true), deal.market(deal.credits.reversed()), List.of());
    double[] rescaled =
        Arrays.stream(
                Cases.losses(Cases.price(Cases.pricer(other, engine).integrationTolerance(1e-7))))
            .map(loss -> loss / unit)
            .toArray();
    assertThat(rescaled)
        .containsExactly(
            Cases.losses(result), within(1e-7 * result.detach(result.trancheCount() - 1)));
  }

  @Property(seed = "5", tries = 400)
  void theDefaultIntegralIsWithinItsTolerance(
      @ForAll("deals") RandomDeal deal, @ForAll("engines") Engine engine) {
    double[] converged =
        Cases.spreads(Cases.price(Cases.pricer(deal.deal(), engine).integrationTolerance(1e-8)));
    double[] spreads = Cases.spreads(Cases.price(Cases.pricer(deal.deal(), engine)));
    for (int t = 0; t < spreads.length; t++) {
      // A tranche that is gone before its first payment has no annuity, and so no spread.
      assertThat(Math.min(1e6, spreads[t]))
          .isCloseTo(
              Math.min(1e6, converged[t]), within(1e-4 * Math.clamp(converged[t], 0.01, 1e6)));
    }
  }
}
