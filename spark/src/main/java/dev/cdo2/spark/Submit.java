package dev.cdo2.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.regexp_replace;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.book.Pricing;
import dev.cdo2.book.ScenarioReader;
import dev.cdo2.book.Tail;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Tables;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The job's command line. */
@Command(
    name = "spark-submit cdo2-spark.jar",
    mixinStandardHelpOptions = true,
    description = "Revalue a book under scenarios, or find its risk, on Spark.")
final class Submit implements Callable<Integer> {
  private static final int BAD_INPUT = 2;

  @Spec CommandSpec command;

  @Parameters(paramLabel = "BOOK", description = "The book file (JSON), on the driver.")
  Path book;

  @Option(
      names = "--scenarios",
      paramLabel = "TABLE",
      description = "The table of scenarios, on the driver.")
  String table = "";

  @Option(
      names = "--risk",
      description = "In place of --scenarios: write every figure of each trade's risk.")
  boolean risk;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "A folder that does not exist yet. It is whole when it has _SUCCESS.")
  String output = "";

  @Option(names = "--format", paramLabel = "F", description = "parquet (the default) or csv.")
  String format = "parquet";

  @Option(names = "--engine", paramLabel = "E", description = "As for cdo2 revalue.")
  String engine = "auto";

  @Option(
      names = "--paths",
      paramLabel = "N",
      description = "Paths in a simulation, the same in every scenario.")
  long paths;

  @Option(names = "--seed", paramLabel = "N", description = "Seed for a simulation (default 1).")
  long seed = 1;

  @Override
  public Integer call() {
    PrintWriter err = command.commandLine().getErr();
    try {
      boolean csv = Spelling.choose("format", format, List.of("parquet", "csv")).equals("csv");
      if (risk != table.isEmpty()) {
        throw Checks.invalid("the job needs --scenarios or --risk; give just one of them");
      }
      Findings findings = new Findings();
      Job job =
          new Job(
              book,
              risk ? Optional.empty() : Optional.of(Tables.open(table, ScenarioReader.KIND)),
              new Pricing(
                  Spelling.choose("engine", engine, List.of(Engine.values())),
                  Backend.SIMD,
                  paths,
                  seed),
              findings);
      findings.warnings.forEach(warning -> err.println("warning: " + warning));
      Dataset<Row> rows =
          SparkRevaluation.run(
                  SparkSession.builder().appName("cdo2 revalue").getOrCreate(), job, risk)
              .persist(StorageLevel.DISK_ONLY());
      try {
        Dataset<Row> pnl = rows.where(col("error").isNull()).drop("error", "warnings");
        write(pnl, csv);
        return report(rows, pnl);
      } finally {
        rows.unpersist();
      }
    } catch (InvalidInputException e) {
      err.println("error: " + e.getMessage());
      return BAD_INPUT;
    }
  }

  private void write(Dataset<Row> pnl, boolean csv) {
    var folder = new org.apache.hadoop.fs.Path(output);
    try {
      if (folder
          .getFileSystem(pnl.sparkSession().sparkContext().hadoopConfiguration())
          .exists(folder)) {
        throw Checks.invalid("%s exists; name a new folder", output);
      }
    } catch (IOException e) {
      throw Checks.invalid("%s cannot be reached (%s); check the path", output, e);
    }
    if (csv) {
      // An apostrophe stops a spreadsheet from running text as a formula.
      pnl.select(
              Stream.of(pnl.schema().fields())
                  .map(
                      field ->
                          field.dataType().equals(DataTypes.StringType)
                              ? regexp_replace(col(field.name()), "^(?=[-=+@\\t\\r])", "'")
                                  .as(field.name())
                              : col(field.name()))
                  .toArray(org.apache.spark.sql.Column[]::new))
          .write()
          .option("header", true)
          .option("escape", "\"")
          .csv(output);
    } else {
      pnl.write().parquet(output);
    }
  }

  private int report(Dataset<Row> rows, Dataset<Row> pnl) {
    List<Row> notes =
        rows.where(col("error").isNotNull().or(col("warnings").isNotNull()))
            .select("trade", "error", "warnings")
            .collectAsList();
    notes.forEach(
        note ->
            command
                .commandLine()
                .getErr()
                .println(
                    note.isNullAt(1)
                        ? "warning: trade \"" + note.get(0) + "\": " + note.get(2)
                        : "error: trade \"" + note.get(0) + "\" is left out: " + note.get(1)));
    double[] total =
        risk
            ? new double[0]
            : pnl.groupBy("scenario").sum("pnl").collectAsList().stream()
                .mapToDouble(row -> row.getDouble(1))
                .toArray();
    DoubleStream.of(0.95, 0.99)
        .filter(_ -> total.length > 0)
        .mapToObj(level -> Tail.of(total, level))
        .forEach(
            tail ->
                command
                    .commandLine()
                    .getOut()
                    .println(
                        "At "
                            + Checks.show(100 * tail.level())
                            + "%: VaR "
                            + Checks.show(tail.valueAtRisk())
                            + ", expected shortfall "
                            + Checks.show(tail.expectedShortfall())));
    return notes.stream().allMatch(note -> note.isNullAt(1)) ? 0 : BAD_INPUT;
  }
}
