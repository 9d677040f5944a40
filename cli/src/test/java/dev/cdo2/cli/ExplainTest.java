package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainTest {
  @TempDir Path folder;

  private Run explain(DealFolder later) throws IOException {
    return Run.of(
        "explain",
        new DealFolder().write(folder),
        "--to",
        later.write(Files.createDirectories(folder.resolve("later"))),
        "--json");
  }

  private double change() {
    return Run.of("price", folder.resolve("later/deal.json"), "--json").each("presentValue", 0)
        - Run.of("price", folder.resolve("deal.json"), "--json").each("presentValue", 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rates | [0.04] | [0.05]
          spreads | 0.125,0.25 | 0.15,0.3
          recoveries | AT&T,0.25  | AT&T,0.85
          correlation | Zeta,0.4,0.3 | Zeta,0.4,0.8
          """)
  void oneCauseExplainsAllOfItsChange(String cause, String from, String to) throws IOException {
    Run run = explain(new DealFolder().with(from, to));
    assertThat(run.each(cause, 0)).isNotZero().isCloseTo(change(), within(1e-9));
    assertThat(run.each("unexplained")).containsOnly(new double[] {0}, within(1e-9));
  }

  @Test
  void thePartsAndTheRestAddUpAndNamesComeLargestFirst() throws IOException {
    DealFolder later =
        new DealFolder()
            .with("[0.04]", "[0.045]")
            .with("0.125,0.25", "0.15,0.3")
            .with("0.02,0.05", "0.021,0.051");
    later.names =
        later
            .names
            .replace("pd_2y", "pd_2y,defaulted")
            .replace("0.03\n", "0.03,yes\n")
            .replace("0.051\n", "0.051,\n")
            .replace("0.15,0.3\n", "0.15,0.3,\n");
    Run run = explain(later);
    assertThat(
            Stream.of(
                    "time",
                    "rates",
                    "spreads",
                    "recoveries",
                    "defaults",
                    "correlation",
                    "unexplained")
                .mapToDouble(part -> run.each(part, 0))
                .sum())
        .isCloseTo(change(), within(1e-9));
    assertThat(run.each("lossesPaid", 0)).isPositive();
    assertThat(run.json().get("tranches").items().getFirst().get("names").items())
        .map(name -> name.get("name").text())
        .containsExactly("Zeta", "AT&T");
    assertThat(
            Run.of(
                    "explain",
                    folder.resolve("deal.json"),
                    "--to",
                    folder.resolve("later/deal.json"))
                .out())
        .contains("Zeta", "unexplained");
  }

  @Test
  void timeAloneOnAMarketFile() throws IOException {
    Path deal = Path.of("src/test/resources/faults/index-quoted-spread/deal.json");
    String text = Files.readString(deal).replace("2025-02-10", "2025-03-10");
    Path market =
        Files.writeString(
            folder.resolve("market.json"),
            text.substring(text.indexOf('{', text.indexOf("\"market\"")), text.lastIndexOf('}')));
    Run run = Run.of("explain", deal, "--to", market, "--json");
    assertThat(run.each("time", 0) + run.each("roll", 0))
        .isNotZero()
        .isCloseTo(run.each("change", 0), withinPercentage(2));
    Run.of("explain", deal, "--to", folder.resolve("none.json")).assertRefused("none.json");
  }
}
