package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Markets with defaults behind them, and with index levels that are hard to reach. */
class MarketsTest {
  private static final Path SAMPLES =
      Path.of(System.getProperty("cdo2.root"), "cli/src/test/resources/markets");

  @TempDir Path folder;

  private double spread(String deal, String mapping) throws IOException {
    Path from = SAMPLES.resolve("seasoned-mapping");
    String text =
        Files.readString(from.resolve(deal))
            .replace("loss-ratio", mapping)
            .replaceAll("\"(\\w+\\.(csv|json))\"", "\"" + from + "/$1\"");
    return Run.of("price", Files.writeString(folder.resolve(deal), text), "--json")
        .each("parSpreadBp", 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"loss-ratio", "normalised-strike", "quantile"})
  void aSeasonedTradeAndItsRestatedTwinHaveOnePrice(String mapping) throws IOException {
    assertThat(spread("seasoned.json", mapping))
        .isCloseTo(spread("restated.json", mapping), within(0.03));
  }

  @Test
  void forwardHazardsAreScaledWhereSpreadsCannotBe() {
    Run run = Run.of("price", SAMPLES.resolve("index-inverted-name/deal.json"), "--json");
    assertThat(run.each("upfrontPercent", 0)).isCloseTo(-8.289, within(0.002));
    assertThat(run.out()).contains("forward hazard rates were scaled");
    assertThat(Run.of("check", SAMPLES.resolve("index-inverted-name/deal.json")).out())
        .contains("scaled by 1.0924 and 0.6916");
  }

  private static final Path TWO = Run.EXAMPLES.resolve("two-indices");

  /** A copy of the example, with some text replaced in its market and its names. */
  private Path twoIndices(String old, String replacement) throws IOException {
    Path copy = Files.createTempDirectory(folder, "market");
    try (Stream<Path> files = Files.list(TWO)) {
      for (Path file : files.toList()) {
        Files.writeString(
            copy.resolve(file.getFileName()), Files.readString(file).replaceAll(old, replacement));
      }
    }
    for (String trade : List.of("ig-mezzanine", "hy-mezzanine", "bespoke")) {
      Files.writeString(
          copy.resolve(trade + "-deal.json"),
          "{\"trade\": \"" + trade + ".json\", \"market\": \"market.json\"}");
    }
    return copy;
  }

  private double value(Path market, String trade) {
    return Run.of("price", market.resolve(trade + "-deal.json"), "--json").each("presentValue", 0);
  }

  private double pnl(Path market, String trade, String scenarios) throws IOException {
    Path out = market.resolve("pnl.csv");
    Run run =
        Run.of(
            "revalue",
            market.resolve("book.json"),
            "--scenarios",
            Files.writeString(market.resolve("moves.csv"), scenarios.replace('~', '\n')),
            "-o",
            out);
    assertThat(run.status()).as(run.err()).isZero();
    return Files.readAllLines(out).stream()
        .filter(line -> line.startsWith(trade + ","))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
        .sum();
  }

  @Test
  void aScenarioOfOneIndexHasTheValueOfItsMarketWrittenOut() throws IOException {
    Path before = twoIndices("^", "");
    Path after = twoIndices("\"spreadBp\": 56", "\"spreadBp\": 62");
    for (String trade : List.of("ig-mezzanine", "hy-mezzanine", "bespoke")) {
      assertThat(pnl(before, trade, "scenario,index,tenor,spreadBp~s,IG,5Y,6"))
          .isCloseTo(value(after, trade) - value(before, trade), within(5.0));
    }
    assertThat(pnl(before, "ig-mezzanine", "scenario,index,correlation~s,HY,0.05")).isZero();
  }

  @Test
  void aDefaultHasOneProfitAndLoss() throws IOException {
    Path before = twoIndices("^", "");
    Path after = twoIndices("^", "");
    Files.write(
        after.resolve("names.csv"),
        Files.readAllLines(TWO.resolve("names.csv")).stream()
            .map(
                line ->
                    line
                        + (line.startsWith("name")
                            ? ",defaulted"
                            : line.startsWith("Firm 064") ? ",yes" : ","))
            .toList());
    Run explained =
        Run.of(
            "explain",
            before.resolve("bespoke-deal.json"),
            "--to",
            after.resolve("market.json"),
            "--json");
    assertThat(pnl(before, "bespoke", "scenario,name,default~s,Firm 064,yes"))
        .isCloseTo(explained.each("defaults", 0), within(5.0));
    assertThat(explained.each("correlation", 0)).isZero();
  }

  @Test
  void aBookWarnsWhenItSetsADealsMarketAside() throws IOException {
    Path own = twoIndices("2027-01-15", "2026-12-22");
    Path book =
        twoIndices(
            "\"bespoke.json\"]",
            "{\"id\": \"B\", \"trade\": \"" + own.resolve("bespoke-deal.json") + "\"}]");
    Run run =
        Run.of(
            "revalue",
            book.resolve("book.json"),
            "--scenarios",
            Files.writeString(book.resolve("s.csv"), "scenario,rateBp\ns,1"),
            "-o",
            book.resolve("out.csv"));
    assertThat(run.err()).contains("the deal's own market, which is of 2026-12-22, is set aside");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"index\": \"IG\"|\"index\": \"IGG\"|no index \"IGG\"",
        "\"spreadBp\": 56|\"spreadBp\": 5600|check the level",
        "\"constituents\": \"names.csv\",||a tranche needs its index's names"
      })
  void aBadIndexIsRefused(String old, String replacement, String message) throws IOException {
    Run.of(
            "price",
            twoIndices(old, replacement == null ? "" : replacement)
                .resolve("ig-mezzanine-deal.json"))
        .assertRefused(message);
  }
}
