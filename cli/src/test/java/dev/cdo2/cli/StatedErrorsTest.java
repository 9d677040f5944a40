package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs on which an error that the manual states is hard to keep. */
class StatedErrorsTest {
  @Test
  void aTrancheThatIsPaidDownKeepsThePromiseOfExact() {
    Path deal = new Sample("errors/paid-down-bound").file("deal.json");
    Run run = Run.of("price", deal, "--engine", "exact", "--json");
    Run finer =
        Run.of("price", deal, "--engine", "exact", "--integration-tolerance", "0.001%", "--json");
    assertThat(run.json().get("errorBound").number()).isZero();
    for (String field : List.of("parSpreadBp", "riskyAnnuity", "weightedAverageLife")) {
      IntStream.range(0, 2)
          .forEach(
              t ->
                  assertThat(run.each(field, t))
                      .isCloseTo(finer.each(field, t), withinPercentage(0.05)));
    }
  }

  @Test
  void aSmallChanceOfLossOnALargePool() {
    assertThat(new Sample("errors/loss-chance-large").price().each("probabilityOfLoss", 0))
        .isCloseTo(2.266e-4, withinPercentage(0.05));
  }

  @Test
  void aLossBetweenTheDatesOfThePrice() {
    Sample sample = new Sample("errors/dates-between");
    assertThat(
            sample
                .price()
                .json()
                .get("tranches")
                .items()
                .getFirst()
                .get("expectedLoss")
                .numbers()[7])
        .isCloseTo(152_350, within(10.0));
    Deal deal = Deal.read(sample.file("deal.json"));
    try (Pricer pricer = Pricer.builder(deal.trade(), deal.market()).build()) {
      Result result = pricer.price();
      assertThat(result.expectedLoss(0, 7))
          .isCloseTo(152_350, within(0.002 * result.expectedLoss(0, 19)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "desk-index",
        "desk-high-yield",
        "desk-bespoke",
        "desk-index-fixed",
        "desk-index-krekel"
      })
  void aDeskStackHasNothingToWarnOf(String name) {
    assertThat(
            Run.of(
                    "price",
                    Run.EXAMPLES.resolveSibling("golden/cases").resolve(name).resolve("deal.json"),
                    "--json")
                .json()
                .get("warningCodes")
                .items())
        .isEmpty();
  }
}
