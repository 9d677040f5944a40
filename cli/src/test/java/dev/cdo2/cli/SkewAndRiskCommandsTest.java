package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SkewAndRiskCommandsTest {
  private static final Path INDEX = Run.EXAMPLES.resolve("skew/index.json");
  private static final Path QUOTES = Run.EXAMPLES.resolve("skew/quotes.csv");

  @TempDir Path folder;

  private Run priceUnder(String correlation) throws IOException {
    Files.copy(
        INDEX.resolveSibling("index-names.csv"),
        folder.resolve("index-names.csv"),
        StandardCopyOption.REPLACE_EXISTING);
    return Run.of(
        "price",
        Files.writeString(
            folder.resolve("index.json"),
            Files.readString(INDEX).replace("\"base.json\"", correlation)),
        "--json");
  }

  @ParameterizedTest
  @ValueSource(strings = {"base-correlation", "mixture"})
  void aCalibrationGoesIntoADealAsItIs(String model) throws IOException {
    Run fitted = Run.of("calibrate", model, INDEX, "--quotes", QUOTES, "--json");
    Files.writeString(folder.resolve("fitted.json"), fitted.out());
    double mezzanine = fitted.json().get("fit").items().get(1).get("model").number();
    String inPlace =
        fitted
            .out()
            .substring(
                fitted.out().indexOf(':') + 1,
                fitted.out().lastIndexOf(',', fitted.out().indexOf("\"objective\"")));
    for (String correlation : List.of("\"fitted.json\"", inPlace)) {
      assertThat(priceUnder(correlation).each("parSpreadBp")[1]).isCloseTo(mezzanine, within(0.01));
    }
  }

  @Test
  void quotesByTenorInAnotherFormGiveASurface() throws IOException {
    Path quotes =
        Files.writeString(
            folder.resolve("q.csv"),
            "Tenor;Attachment %;Detachment %;Coupon;Mid\n5Y;0;3;5%;40,4%\n5 Yr;3;7;;133\n7;0;3;500;55\n");
    List<Json> points =
        Run.of("calibrate", "base-correlation", INDEX, "--quotes", quotes, "--json")
            .json()
            .get("correlation")
            .get("base")
            .items();
    assertThat(points)
        .extracting(point -> point.get("years").number())
        .containsExactly(5.0, 5.0, 7.0);
    assertThat(points.get(1).get("correlation").number()).isCloseTo(0.2796, within(0.002));
  }

  @Test
  void impossibleQuotesAndCorrelationsAreRefused() throws IOException {
    Path quotes =
        Files.writeString(
            folder.resolve("q.csv"),
            "attach,detach,couponBp,mid\n0%,3%,500,40\n3%,7%,,95\n7%,10%,,113\n");
    Run.of("calibrate", "mixture", INDEX, "--quotes", quotes)
        .assertRefused("q.csv", "7-10% at 113 bp");
    priceUnder("{\"mixture\": [{\"correlation\": 0.2, \"weight\": 0.7}]}")
        .assertRefused("add up to 0.7");
    priceUnder("{\"base\": [{\"detach\": 0.03, \"correlation\": 0.2}]}")
        .assertRefused("write \"3%\"");
    priceUnder(
            "{\"base\": [{\"detach\": \"3%\", \"correlation\": 0.2}], \"mapping\": \"quantile\"}")
        .assertRefused("\"index\" is missing");
  }

  @Test
  void theWorkedExamplePrices() {
    Run run =
        Run.of("price", INDEX.resolveSibling("cdo-squared.json"), "--paths", 20_000, "--json");
    assertThat(run.json().get("engine").text()).isEqualTo("convolution");
    assertThat(run.json().get("corrected").bool()).isTrue();
    assertThat(Arrays.stream(run.each("parSpreadBp")).boxed().toList().reversed())
        .isSorted()
        .allMatch(spread -> spread > 10);
  }

  @Test
  void riskComesAsATableJsonAndCsv() {
    Path deal = new DealFolder().with("Zeta", "=A1").write(folder);
    Json tranche =
        Run.of("risk", deal, "--engine", "convolution", "--json")
            .json()
            .get("tranches")
            .items()
            .getFirst();
    List<Double> cs01 =
        tranche.get("names").items().stream().map(name -> name.get("cs01").number()).toList();
    assertThat(cs01.reversed()).hasSize(3).isSorted();
    assertThat(cs01.stream().mapToDouble(each -> each).sum())
        .isCloseTo(tranche.get("spreadDv01").number(), withinPercentage(1e-6));
    assertThat(Run.of("risk", deal, "--csv").out()).contains("cs01_2y", ",'=A1,").hasLineCount(7);
    assertThat(Run.of("risk", deal, "--top", 2).out()).contains("2 of 3 names", "Jump to default");
    Json sampled =
        Run.of("risk", deal, "--engine", "mc", "--json").json().get("tranches").items().getFirst();
    assertThat(sampled.get("names").items())
        .allMatch(name -> name.get("cs01StandardError").number() > 0);
  }
}
