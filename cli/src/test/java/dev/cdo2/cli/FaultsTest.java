package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that once gave a wrong number or a needless refusal, with values worked out elsewhere. */
class FaultsTest {
  private static final Path FAULTS = Path.of("src/test/resources/faults");

  @TempDir Path folder;

  private static Run price(String fault) {
    return Run.of("price", FAULTS.resolve(fault).resolve("deal.json"), "--json");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          xlsx-percent-upfront        | 556.46 |
          xlsx-percent-recovery-title | 548.12 |
          xlsx-date-defaulted         | 689.68 |
          xlsx-blank-formula          | 548.12 |
          spreads-with-bp             | 548.12 |
          names-duplicate-case        | 548.12 | .*row 2.*row 6.*
          dates-refused               | 548.12 |
          total-row                   | 548.12 | .*Total.*
          footer-row                  | 548.12 | .*Source.*
          unused-name-without-curve   | 548.12 | .*no pool holds.*
          history-file                | 237.30 |
          tables-on-one-sheet         | 193.74 |
          defaulted-future-date       | 548.12 |
          index-extra-names           |  30.09 | .*index.pool.*
          writedown-default           | 500.06 |
          """)
  void spreads(String fault, double spreadBp, String warning) {
    Run run = price(fault);
    assertThat(run.each("parSpreadBp")[0]).isCloseTo(spreadBp, within(0.005));
    if (warning != null) {
      assertThat(run.json().get("warnings").items()).anyMatch(each -> each.text().matches(warning));
    }
  }

  @Test
  void refusals() {
    price("csv-unclosed-quote").assertRefused("row 11");
  }

  @Test
  void aLaterTradeDateIsAForwardStart() {
    assertThat(price("future-trade-date").json().get("paymentDates").dates().getFirst())
        .isEqualTo(LocalDate.of(2028, 3, 20));
    assertThat(
            Run.of("check", Path.of("src/test/resources/faults/future-trade-date/deal.json")).out())
        .contains("protection starts after 2028-01-15");
  }

  @Test
  void aStandardErrorIncludesTheWriteDowns() {
    Deal deal = Deal.read(Path.of("src/test/resources/faults/write-down-standard-error/deal.json"));
    int senior = deal.trade().tranches().size() - 1;
    List<Result> runs =
        IntStream.range(0, 300)
            .mapToObj(
                seed -> {
                  try (Pricer pricer =
                      Pricer.builder(deal.trade(), deal.market())
                          .engine(Engine.MC)
                          .paths(6144)
                          .seed(seed)
                          .build()) {
                    return pricer.price();
                  }
                })
            .toList();
    double mean = runs.stream().mapToDouble(run -> run.parSpreadBp(senior)).average().orElseThrow();
    double seen =
        runs.stream().mapToDouble(run -> Math.pow(run.parSpreadBp(senior) - mean, 2)).sum();
    double claimed =
        runs.stream().mapToDouble(run -> Math.pow(run.standardErrorBp(senior), 2)).sum();
    assertThat(Math.sqrt(seen / claimed)).isBetween(0.87, 1.13);
  }

  @Test
  void datesFrom1904() {
    assertThat(price("xlsx-1904-dates").each("upfrontPercent", 0)).isCloseTo(22.450, within(5e-4));
  }

  @Test
  void aMonthlyScheduleSkipsNoMonth() {
    assertThat(price("monthly-long-last-period").json().get("paymentDates").dates())
        .map(LocalDate::toString)
        .endsWith("2027-09-20", "2027-10-20", "2027-11-22", "2027-11-25");
  }

  @Test
  void quotesInPercent() {
    Path fault = FAULTS.resolve("xlsx-percent-quote");
    Json fitted =
        Run.of(
                "calibrate",
                "base-correlation",
                fault.resolve("deal.json"),
                "--quotes",
                fault.resolve("quotes.xlsx"),
                "--json")
            .json();
    assertThat(
            fitted.get("fit").items().stream()
                .mapToDouble(fit -> fit.get("baseCorrelation").number())
                .toArray())
        .containsExactly(new double[] {0.1236, 0.2796}, within(5e-5));
  }

  private List<String> revalue(String fault, String scenarios) throws IOException {
    Path out = folder.resolve("out.csv");
    Run run =
        Run.of(
            "revalue",
            FAULTS.resolve(fault).resolve("book.json"),
            "--scenarios",
            scenarios,
            "-o",
            out);
    assertThat(run.status()).as(run.err()).isZero();
    return Files.readAllLines(out);
  }

  @Test
  void scenariosMoveTheirOwnNames() throws IOException {
    assertThat(revalue("xlsx-merged-cells", FAULTS + "/xlsx-merged-cells/scenarios.xlsx").getLast())
        .startsWith("T,large,0.184");
    Path plain = Files.writeString(folder.resolve("s.csv"), "scenario,who,spreadBp\nx,Acme,500\n");
    assertThat(revalue("scenario-name-title", FAULTS + "/scenario-name-title/scen.csv"))
        .isEqualTo(
            revalue(
                "scenario-name-title",
                "{\"file\": \"" + plain + "\", \"columns\": {\"name\": \"who\"}}"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"P\"",
        "[\"N0\",\"N1\",\"N2\",\"N3\",\"N4\",\"N5\",\"N6\",\"N7\",\"N8\",\"N9\"]"
      })
  void anIndexOfNamedConstituents(String pool) throws IOException {
    String deal =
        Files.readString(FAULTS.resolve("index-extra-names/deal.json"))
            .replace("\"spreadBp\"", "\"pool\": " + pool + ", \"spreadBp\"");
    Run run = Run.of("price", Files.writeString(folder.resolve("deal.json"), deal), "--json");
    assertThat(run.each("parSpreadBp")[0]).isCloseTo(50, within(0.01));
    assertThat(run.out()).doesNotContain("index.pool");
  }

  @Test
  void everyCommandGivesOneValue() throws IOException {
    String fault = "risk-engine-not-price-engine";
    double value = Arrays.stream(price(fault).each("presentValue")).sum();
    assertThat(
            Arrays.stream(
                    Run.of("risk", FAULTS.resolve(fault).resolve("deal.json"), "--json")
                        .each("presentValue"))
                .sum())
        .isEqualTo(value);
    Run book =
        Run.of(
            "revalue",
            FAULTS.resolve(fault).resolve("book.json"),
            "--scenarios",
            FAULTS.resolve(fault).resolve("s.csv"),
            "-o",
            folder.resolve("out.csv"));
    assertThat(book.out()).contains(TextTable.fixed(value, 0));
    assertThat(
            Run.of("risk", FAULTS.resolve("risk-engine-one-name/deal.json"), "--json")
                .each("parSpreadBp", 0))
        .isEqualTo(price("risk-engine-one-name").each("parSpreadBp", 0))
        .isCloseTo(100.5, within(0.1));
  }
}
