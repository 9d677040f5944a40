package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Result;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** A simulation of rare losses gives an error that covers the truth, or warns. */
class RareLossesTest {
  private static void assertCoversOrWarns(Deal deal, long paths, long seed) {
    Result truth = Cases.price(Cases.pricer(deal, Engine.EXACT));
    Result simulated = Cases.price(Cases.pricer(deal, Engine.MC).paths(paths).seed(seed));
    boolean warns = simulated.warnings().stream().anyMatch(text -> text.contains("so rare"));
    for (int t = 0; t < truth.trancheCount(); t++) {
      double gap = Math.abs(simulated.parSpreadBp(t) - truth.parSpreadBp(t));
      assertThat(
              warns
                  || gap
                      <= 5 * simulated.standardErrorBp(t)
                          + 0.02
                          + 5e-4 * Math.abs(truth.parSpreadBp(t)))
          .as("tranche %d: %s for %s", t, simulated, truth)
          .isTrue();
    }
  }

  @Test
  void onDealsWhereItMissedMostOfTheLoss() {
    assertCoversOrWarns(Cases.deal("faults/rare-loss-error"), 40_000, 60566);
    assertCoversOrWarns(Cases.deal("faults/rare-tail"), 40_000, 1);
  }

  @Property(seed = "22", tries = 25, shrinking = ShrinkingMode.OFF)
  void onRandomPools(@ForAll long seed) {
    assertCoversOrWarns(new RandomPool(seed).deal(), 20_000, seed);
  }

  @Test
  void anOrdinaryDealHasNoWarningAndEnoughPathsFindTheRareLoss() {
    Result ordinary = Cases.price(Cases.pricer(Cases.deal("index-125"), Engine.MC));
    assertThat(ordinary.warnings()).isEmpty();
    Result many =
        Cases.price(
            Cases.pricer(Cases.deal("faults/rare-loss-error"), Engine.MC).paths(20_000_000));
    assertThat(many.parSpreadBp(0)).isCloseTo(62.19, within(4 * many.standardErrorBp(0)));
  }

  @Test
  void aRunToTheToleranceGoesOnUntilItHasMetEnoughLosses() {
    Result result =
        Cases.price(
            Cases.pricer(Cases.deal("faults/rare-loss-error"), Engine.MC)
                .tolerance(0.5)
                .seed(60566));
    assertThat(result.warnings()).isEmpty();
    assertThat(result.parSpreadBp(0)).isCloseTo(62.19, within(4 * result.standardErrorBp(0)));
  }
}
