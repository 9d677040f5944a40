package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
  @TempDir Path folder;

  /** Two independent names that each lose half the pool, with a chance of 10% and of 20%. */
  private Path pair() throws IOException {
    return Files.writeString(
        folder.resolve("pair.json"),
        """
        {"trade": {"schedule": {"years": 1, "paymentsPerYear": 1}, "legs": "period-end", "tranches": [{"attach": "0%", "detach": "20%"}]},
         "market": {"discount": {"times": [1], "zeroRates": [0]}, "correlation": 0,
                    "names": [{"name": "A", "recovery": 0, "pd_1y": 0.1}, {"name": "B", "recovery": 0, "pd_1y": 0.2}]}}""");
  }

  /** From 40% to 60%, half is lost with a chance of 26% and all with one of 2%. */
  @ParameterizedTest
  @CsvSource({"--expected-loss,15%,40", "--spread,1764.70588,40", "--probability-of-loss,0.1,50"})
  void findsTheAttachmentOfAClosedForm(String target, String value, double percent)
      throws IOException {
    Run run = Run.of("solve", pair(), target, value, "--json");
    assertThat(run.each("attachPercent", 0)).isCloseTo(percent, within(percent == 50 ? 0.6 : 1e-3));
    assertThat(run.each("detachPercent", 0) - run.each("attachPercent", 0))
        .isCloseTo(20, within(1e-9));
    assertThat(run.each("probabilityOfLoss", 0))
        .isCloseTo(percent == 50 ? 0.02 : 0.28, within(1e-4));
  }

  @Test
  void aSolvedSquarePricesAtItsTarget() {
    DealFolder deal = new DealFolder();
    Run run =
        Run.of(
            "solve",
            deal.write(folder),
            "--spread",
            1000,
            "--tranche",
            2,
            "--width",
            "30%",
            "--json");
    deal.with(
        "\"20%\", \"detach\": \"100%\"",
        "\"%s%%\", \"detach\": \"%s%%\""
            .formatted(run.each("attachPercent", 0), run.each("detachPercent", 0)));
    assertThat(Run.of("price", deal.write(folder), "--json").each("parSpreadBp", 1))
        .isCloseTo(1000, within(0.1));
  }

  @Test
  void aTargetOutOfReachGetsTheRange() throws IOException {
    Run.of("solve", pair(), "--expected-loss", "50%").assertRefused("from 0.02 to 0.28");
    Run.of("solve", pair()).assertRefused("--spread");
    Run.of("solve", pair(), "--spread", 100, "--tranche", "senior").assertRefused("no tranche");
  }
}
