package dev.cdo2.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.book.EachTrade;
import dev.cdo2.book.HeldRisk;
import dev.cdo2.book.LocalRun;
import dev.cdo2.book.Pricing;
import dev.cdo2.book.Scenario;
import dev.cdo2.book.ScenarioReader;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Tables;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.RiskReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class SparkRevaluationTest {
  private static final Path BOOK =
      Path.of(System.getProperty("cdo2.root"), "examples", "book", "book.json");
  private static final Path SCENARIOS = BOOK.resolveSibling("scenarios.csv");
  private static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            // The stricter of the two: what it can send, the default can.
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.log.level", "ERROR")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static List<String> local() {
    BookFile book = new BookFile(BOOK);
    List<Scenario> scenarios =
        ScenarioReader.read(
            book, Tables.open(SCENARIOS.toString(), ScenarioReader.KIND), new Findings());
    List<String> rows = new ArrayList<>();
    try (LocalRun run =
        new LocalRun(book, scenarios, new Pricing(Engine.AUTO, Backend.SIMD, 0, 1), 2, _ -> {})) {
      run.forEachRemaining(
          outcome ->
              IntStream.range(0, scenarios.size())
                  .forEach(
                      s ->
                          rows.add(
                              outcome.trade()
                                  + ","
                                  + scenarios.get(s).id
                                  + ","
                                  + outcome.pnl()[s])));
    }
    return rows;
  }

  private static List<String> text(Dataset<Row> rows) {
    return rows.select("trade", "scenario", "pnl").collectAsList().stream()
        .map(row -> row.mkString(","))
        .toList();
  }

  @Test
  void aDataFrameGivesTheLocalRows() {
    Dataset<Row> scenarios =
        spark.read().option("header", true).option("inferSchema", true).csv(SCENARIOS.toString());
    assertThat(text(SparkRevaluation.revalue(BOOK, scenarios, Engine.AUTO)))
        .hasSizeGreaterThan(20)
        .containsExactlyInAnyOrderElementsOf(local());
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv"})
  void theSubmittedJobWritesTheLocalRowsAndNeverOverwrites(String format) {
    String out = folder.resolve("out").toString();
    String[] arguments = {
      BOOK.toString(), "--scenarios", SCENARIOS.toString(), "-o", out, "--format", format
    };
    assertThat(new CommandLine(new Submit()).execute(arguments)).isZero();
    assertThat(text(spark.read().option("header", true).format(format).load(out)))
        .containsExactlyInAnyOrderElementsOf(local());
    assertThat(new CommandLine(new Submit()).execute(arguments)).isEqualTo(2);
  }

  @Test
  void aBadTradeIsOneRowAndExecutorsNeedNoFiles() throws IOException {
    Path book =
        Files.writeString(
            folder.resolve("book.json"),
            """
        {"market": {"discount": {"times": [1], "zeroRates": [0]}, "names": [{"name": "A", "recovery": 0.4, "hazard": 0.01}], "correlation": 0},
         "trades": ["missing.json", {"id": "good", "trade": {"schedule": {"years": 1}, "tranches": [{"attach": "0%", "detach": "100%"}]}}]}""");
    Dataset<Row> rows =
        SparkRevaluation.revalue(
            book, spark.sql("select 'up' as scenario, 10 as spreadBp"), Engine.AUTO);
    Files.delete(book);
    List<Row> all = rows.collectAsList();
    assertThat(all).hasSize(2);
    assertThat(all.getFirst().getString(3)).contains("missing.json: no such file");
    assertThat(all.getLast().getDouble(2)).isCloseTo(1e-3, withinPercentage(1));
  }

  @Test
  void aBooksRiskNetsToThatOfALocalRun() {
    Path file = BOOK.getParent().resolveSibling("two-indices/book.json");
    BookFile book = new BookFile(file);
    RiskReport local =
        HeldRisk.sum(
            new EachTrade<>(
                    book,
                    2,
                    _ -> {},
                    (_, trade, warnings) ->
                        HeldRisk.of(trade, Pricer.builder(trade, book.market), warnings))
                .done.values());
    String out = folder.resolve("risk").toString();
    assertThat(new CommandLine(new Submit()).execute(file.toString(), "--risk", "-o", out))
        .isZero();
    List<Row> netted =
        spark.read().parquet(out).groupBy("measure", "subject").sum("value").collectAsList();
    assertThat(netted)
        .hasSizeGreaterThan(500)
        .allSatisfy(
            row ->
                assertThat(row.getDouble(2))
                    .isCloseTo(
                        local.value(RiskReport.Measure.valueOf(row.getString(0)), row.getString(1)),
                        within(1e-6)));
  }
}
