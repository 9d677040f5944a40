package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CommandsTest {
  @TempDir Path folder;

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Run.EXAMPLES)) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyExamplePrintsATable(Path deal) {
    Run run = Run.of("price", deal);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("Spread bp").doesNotContain("NaN");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void theJsonHasTheContractsFields() {
    Json json =
        Run.of(
                "price",
                new DealFolder().write(folder),
                "--engine",
                "nap",
                "--backend",
                "simd",
                "--json")
            .json();
    assertThat(json.get("engine").text() + " " + json.get("backend").text()).isEqualTo("nap simd");
    assertThat(json.members()).containsKey("warnings");
    List<Json> tranches = json.get("tranches").items();
    assertThat(tranches.get(0).members())
        .containsKeys(
            "attach",
            "detach",
            "parSpreadBp",
            "protectionLeg",
            "riskyAnnuity",
            "expectedLoss",
            "presentValue",
            "upfrontPercent");
    assertThat(tranches.get(1).members()).doesNotContainKeys("presentValue", "standardErrorBp");
    assertThat(tranches.get(1).get("detach").number()).isCloseTo(0.35 * 1750.5 + 800, within(1e-9));
  }

  @Test
  void aSimulationReportsItsErrorAndRepeatsWithItsSeed() {
    Path deal = new DealFolder().write(folder);
    Run run =
        Run.of(
            "price",
            deal,
            "--engine",
            "mc",
            "--paths",
            10_000,
            "--seed",
            3,
            "--threads",
            2,
            "--json");
    assertThat(Arrays.stream(run.each("standardErrorBp"))).allMatch(error -> error > 0);
    assertThat(
            Run.of(
                "price",
                deal,
                "--engine",
                "MC",
                "--paths",
                10_000,
                "--seed",
                3,
                "--threads",
                1,
                "--json"))
        .isEqualTo(run);
  }

  @Test
  void compareShowsWhatAppliesAndWhyTheRestDoesNot() {
    Json json =
        Run.of("compare", Run.EXAMPLES.resolve("basket.json"), "--paths", 200_000, "--json").json();
    assertThat(json.get("engines").items())
        .extracting(entry -> entry.get("engine").text())
        .containsExactly("mc", "exact");
    assertThat(
            json.get("engines")
                .items()
                .get(1)
                .get("tranches")
                .items()
                .getFirst()
                .get("errorPercent")
                .number())
        .isBetween(-3.0, 3.0);
    assertThat(json.get("refused").items().getFirst().get("reason").text())
        .contains("use exact or mc");
  }

  @Test
  void theDistributionOfOnePool() {
    Json json =
        Run.of(
                "distribution",
                new DealFolder().write(folder),
                "--pool",
                "B",
                "--years",
                1,
                "--levels",
                "90%",
                "--json")
            .json();
    assertThat(json.get("mean").number())
        .isCloseTo(750 * 0.02 + 1200 * 0.125, withinPercentage(1e-4));
    assertThat(json.get("levels").items().getFirst().get("quantile").number())
        .isCloseTo(1200, within(1e-9));
  }

  @Test
  void latencyReportsPercentiles() {
    Json json =
        Run.of(
                "latency",
                new DealFolder().write(folder),
                "--engine",
                "nap",
                "--backend",
                "scalar",
                "--seconds",
                0.05,
                "--json")
            .json();
    assertThat(json.get("p99Micros").number())
        .isBetween(json.get("p50Micros").number(), json.get("p999Micros").number());
    assertThat(json.members()).containsKey("bytesPerPrice");
  }

  @Test
  void aUsersGoldenFileCatchesAChangeAndIsReplacedOnlyOnPurpose() {
    Path deal = new DealFolder().write(folder);
    Run.of("golden", "check", deal).assertRefused("golden record");
    assertThat(Run.of("golden", "record", deal, "--engine", "nap").status()).isZero();
    assertThat(Run.of("golden", "check", deal).status()).isZero();
    new DealFolder().with("0.25,0.6", "0.26,0.6").write(folder);
    Run failed = Run.of("golden", "check", folder);
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.out()).contains("FAIL", "deal.nap.golden.json", "pool means", "differ by");
    Run.of("golden", "record", deal, "--engine", "nap").assertRefused("--force");
    Run.of("golden", "record", deal, "--force", "-o", deal).assertRefused("another name");
    assertThat(Run.of("golden", "record", "--force", folder).status()).isZero();
    assertThat(Run.of("golden", "check", folder).status()).isZero();
  }
}
