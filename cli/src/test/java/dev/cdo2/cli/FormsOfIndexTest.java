package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An index that is given in an older form answers ticks and scenarios as one of {@code indices}
 * does.
 */
class FormsOfIndexTest {
  private static final String LEVELS = "{\"maturity\": \"2031-12-20\", \"spreadBp\": 130}";
  private static final String BASE =
      "\"base\": [{\"detach\": \"5%\", \"correlation\": 0.2}, {\"detach\": \"15%\", \"correlation\": 0.35}]";
  private static final String TERMS =
      "\"schedule\": {\"maturity\": \"2031-12-20\"}, \"tranches\": [{\"attach\": \"5%\", \"detach\": \"10%\", \"couponBp\": 100}]";
  private static final String BESPOKE = ", \"notionals\": \"pool.csv\"";

  @TempDir Path folder;

  @BeforeEach
  void writeTheNamesAndTheIndex() throws IOException {
    Files.writeString(
        folder.resolve("names.csv"),
        rows("name,recovery,5Y", 40, i -> "N" + i + ",0.4," + (40 + 4 * i)));
    Files.writeString(
        folder.resolve("pool.csv"), rows("name,notional", 25, i -> "N" + (i + 15) + ",1000000"));
    deal("index", "", "\"correlation\": 0.3, \"index\": " + LEVELS);
  }

  private static String rows(String titles, int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(row)
        .collect(Collectors.joining("\n", titles + "\n", "\n"));
  }

  private Path deal(String label, String terms, String marks) throws IOException {
    String market =
        "{\"valuationDate\": \"2027-01-15\", \"discount\": {\"times\": [5], \"zeroRates\": [0.03]}, \"names\": \"names.csv\", "
            + marks
            + "}";
    Files.writeString(
        folder.resolve(label + "-book.json"),
        "{\"trades\": [{\"id\": \"t\", \"trade\": {"
            + TERMS
            + terms
            + "}}], \"market\": "
            + market
            + "}");
    return Files.writeString(
        folder.resolve(label + ".json"),
        "{\"trade\": {" + TERMS + terms + "}, \"market\": " + market + "}");
  }

  private void writeNamed(String terms) throws IOException {
    deal(
        "named",
        terms + ", \"index\": \"IG\"",
        "\"indices\": {\"IG\": {\"constituents\": \"names.csv\", \"levels\": "
            + LEVELS
            + ", \"correlation\": {"
            + BASE
            + "}}}");
  }

  private void writeMapped() throws IOException {
    deal(
        "old",
        BESPOKE,
        "\"correlation\": {" + BASE + ", \"index\": \"index.json\", \"mapping\": \"loss-ratio\"}");
  }

  /** After each tick, which a fresh pricer on the market as it stands must give too. */
  private double[] values(String label) {
    Deal deal = Deal.read(folder.resolve(label + ".json"));
    List<Consumer<Pricer>> ticks =
        List.of(
            _ -> {},
            pricer -> pricer.updateCurve(2, new double[] {300}),
            pricer -> pricer.updateIndexLevels(new double[] {150}),
            pricer -> pricer.updateZeroRates(new double[] {0.05}),
            pricer -> pricer.updateCorrelations(new double[] {0.25, 0.38}),
            pricer -> pricer.updateDefault(20, 0.2));
    try (Pricer pricer = Pricer.builder(deal.trade(), deal.market()).build()) {
      return ticks.stream()
          .mapToDouble(
              tick -> {
                tick.accept(pricer);
                double value = pricer.price().presentValue(0);
                try (Pricer fresh = Pricer.builder(deal.trade(), pricer.market()).build()) {
                  assertThat(fresh.price().presentValue(0))
                      .isCloseTo(value, withinPercentage(1e-3));
                }
                return value;
              })
          .toArray();
    }
  }

  private double pnlOfAWiderMarket(String label) throws IOException {
    Path scenarios =
        Files.writeString(folder.resolve("s.csv"), "scenario,spreadPercent\nwider,50\n");
    Path out = folder.resolve(label + ".csv");
    assertThat(
            Run.of(
                    "revalue",
                    folder.resolve(label + "-book.json"),
                    "--scenarios",
                    scenarios,
                    "-o",
                    out)
                .status())
        .isZero();
    return Double.parseDouble(Files.readAllLines(out).getLast().replaceFirst(".*,", ""));
  }

  private void assertAlike() throws IOException {
    assertThat(values("old"))
        .containsExactly(values("named"), within(0.01))
        .doesNotHaveDuplicates();
    assertThat(pnlOfAWiderMarket("old")).isCloseTo(pnlOfAWiderMarket("named"), within(0.01));
  }

  @Test
  void theMarketsOneIndex() throws IOException {
    deal(
        "old",
        BESPOKE.replace("pool", "all"),
        "\"correlation\": {" + BASE + "}, \"index\": " + LEVELS);
    Files.writeString(
        folder.resolve("all.csv"), rows("name,notional", 40, i -> "N" + i + ",1000000"));
    writeNamed(BESPOKE.replace("pool", "all"));
    assertAlike();
  }

  @Test
  void theIndexOfASkew() throws IOException {
    writeMapped();
    writeNamed(BESPOKE);
    assertAlike();
  }

  @Test
  void anIndexWhoseNamesHaveOtherQuotesBringsItsOwnAndMovesWithTheWholeMarket() throws IOException {
    Files.writeString(
        folder.resolve("other.csv"),
        rows("name,recovery,5Y", 40, i -> "N" + i + ",0.4," + (40.0001 + 4 * i)));
    Path index = folder.resolve("index.json");
    Files.writeString(index, Files.readString(index).replace("names.csv", "other.csv"));
    writeMapped();
    writeNamed(BESPOKE);
    assertThat(Deal.read(folder.resolve("old.json")).market().credits()).hasSize(80);
    assertThat(values("old")[0]).isCloseTo(values("named")[0], withinPercentage(1e-3));
    assertThat(pnlOfAWiderMarket("old"))
        .isCloseTo(pnlOfAWiderMarket("named"), withinPercentage(1e-3));
  }
}
