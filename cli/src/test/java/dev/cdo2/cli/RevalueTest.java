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
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RevalueTest {
  private static final String MARKET =
      """
      {"valuationDate": "2026-05-04", "discount": {"times": [5], "zeroRates": [ZERO]}, "correlation": RHO,
       "names": [{"name": "A", "recovery": RA, "5Y": SA}, {"name": "B", "recovery": RB, "hazard": HB}, {"name": "C", "recovery": RB, "hazard": HB, "defaulted": "DC"}]}""";
  private static final String TRADE =
      """
      {"schedule": {"years": 3}, "tranches": [{"attach": "0%", "detach": "30%", "couponBp": 500, "side": "sell"}, {"attach": "30%", "detach": "60%", "couponBp": 20}]}""";
  private static final Map<String, Object> TODAY =
      Map.of("ZERO", 0.03, "RHO", 0.3, "RA", 0.4, "SA", 100, "RB", 0.5, "HB", 0.02, "DC", "no");

  @TempDir Path folder;

  private static String market(Map<String, Object> changes) {
    String market = MARKET;
    for (String key : TODAY.keySet()) {
      market = market.replace(key, String.valueOf(changes.getOrDefault(key, TODAY.get(key))));
    }
    return market;
  }

  /**
   * From a deal file with the moved market written out; the seller of the first tranche pays any
   * loss.
   */
  private double value(Map<String, Object> changes) throws IOException {
    Run run =
        Run.of(
            "price",
            Files.writeString(
                folder.resolve("deal.json"),
                "{\"trade\": " + TRADE + ", \"market\": " + market(changes) + "}"),
            "--json");
    return Arrays.stream(run.each("presentValue")).sum() - run.each("realisedLoss")[0];
  }

  private Run revalue(String trades, String scenarios, Object... options) throws IOException {
    Path book =
        Files.writeString(
            folder.resolve("book.json"),
            "{\"market\": " + market(Map.of()) + ", \"trades\": [" + trades + "]}");
    return Run.of(
        Stream.concat(
                Stream.of(
                    "revalue",
                    book,
                    "--scenarios",
                    Files.writeString(folder.resolve("s.csv"), scenarios),
                    "-o",
                    folder.resolve("out.csv")),
                Stream.of(options))
            .toArray());
  }

  private static String trade(String id) {
    return "{\"id\": \"" + id + "\", \"trade\": " + TRADE + "}";
  }

  private List<String> rows() throws IOException {
    return Files.readAllLines(folder.resolve("out.csv"));
  }

  private double[] pnl() throws IOException {
    return rows().stream()
        .skip(1)
        .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
        .toArray();
  }

  @Test
  void eachShockIsARepricingOnTheMovedMarket() throws IOException {
    Run run =
        revalue(
            trade("T"),
            """
        Scenario;Name;Spread bp;Spread percent;Recovery;Correlation;Rate bp;Default;Comment
        all;;10;50%;;;;;a note
        one;a;25;;;;;;
        gone;C;;;;;;yes;
        nothing;;;;;;;;
        mixed;;;;-0,1;0,2;-50;;
        all;A;5;;;;;;
        """);
    assertThat(run.status()).as(run.err()).isZero();
    double today = value(Map.of());
    assertThat(pnl())
        .containsExactly(
            new double[] {
              value(Map.of("SA", 165, "HB", 0.032)) - today,
              value(Map.of("SA", 125)) - today,
              value(Map.of("DC", "yes")) - today,
              0,
              value(Map.of("RA", 0.3, "RB", 0.4, "RHO", 0.5, "ZERO", 0.025)) - today
            },
            within(1e-9));
  }

  @Test
  void threadsChangeNothingAndTheTailsAreThoseOfTheRows() throws IOException {
    String scenarios =
        IntStream.rangeClosed(1, 100)
            .mapToObj(s -> "s" + s + "," + s)
            .collect(Collectors.joining("\n", "scenario,spreadBp\n", ""));
    revalue(trade("=A1") + "," + trade("B"), scenarios, "--threads", 1);
    List<String> alone = rows();
    Json level =
        revalue(
                trade("=A1") + "," + trade("B"),
                scenarios,
                "--threads",
                7,
                "--json",
                "--levels",
                "98%")
            .json()
            .get("book")
            .get("levels")
            .items()
            .getFirst();
    assertThat(rows()).isEqualTo(alone).hasSize(201).element(1).asString().startsWith("'=A1,s1,");
    assertThat(level.get("valueAtRisk").number()).isCloseTo(-2 * pnl()[97], within(1e-12));
    assertThat(level.get("expectedShortfall").number())
        .isCloseTo(-pnl()[98] - pnl()[99], within(1e-12));
  }

  @Test
  void aSimulationRunsTheSamePathsInEveryScenario() throws IOException {
    String scenarios = "scenario,spreadBp\nnone,0\nwider,20\n";
    revalue(trade("T"), scenarios);
    double exact = pnl()[1];
    revalue(trade("T"), scenarios, "--engine", "mc", "--paths", 200_000);
    assertThat(pnl()[0]).isZero();
    assertThat(pnl()[1]).isCloseTo(exact, withinPercentage(5));
  }

  @Test
  void aBadTradeIsReportedAndTheRestGoOn() throws IOException {
    Run run =
        revalue(
            trade("bad").replace("\"60%\"", "\"10%\"") + ", \"lost.json\", " + trade("good"),
            "scenario,spreadBp\nup,1\n");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err())
        .contains("trade \"bad\" is left out", "not below", "trade \"lost\" is left out");
    assertThat(run.out()).contains("LEFT OUT: 2");
    assertThat(rows()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scenario,sprdBp\\nup,1|did you mean \"spreadbp\"",
        "scenario,name,default\\nup,D,yes|unknown name \"D\"",
        "scenario,recovery\\nup,10|row 2",
        "scenario,name,rateBp\\nup,A,1|whole market",
        "scenario,default\\nup,yes|no name"
      })
  void aBadTableIsRefusedAndNothingIsWritten(String scenarios, String message) throws IOException {
    Run run = revalue(trade("T"), scenarios.replace("\\n", "\n"));
    run.assertRefused("s.csv");
    assertThat(run.err()).containsIgnoringCase(message);
    assertThat(folder.resolve("out.csv")).doesNotExist();
  }

  @Test
  void aKilledRunLeavesNoFileThatLooksComplete() throws Exception {
    Path scenarios =
        Files.writeString(
            folder.resolve("many.csv"),
            IntStream.range(0, 20_000)
                .mapToObj(s -> "s" + s + "," + s % 90)
                .collect(Collectors.joining("\n", "scenario,spreadBp\n", "")));
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "revalue",
                Run.EXAMPLES.resolve("book/book.json").toString(),
                "--scenarios",
                scenarios.toString(),
                "-o",
                folder.resolve("out.csv").toString())
            .start();
    Path partial = folder.resolve(".out.csv." + process.pid() + ".partial");
    while (!Files.exists(partial) && process.isAlive()) {
      Thread.sleep(20);
    }
    process.destroyForcibly().waitFor();
    assertThat(partial).exists();
    assertThat(folder.resolve("out.csv")).doesNotExist();
  }
}
