package dev.cdo2.spark;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.book.Pricing;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/**
 * Revalues a book under scenarios, or finds its risk, on Spark. A task is a trade, so one that is
 * run again gives the same rows.
 */
public final class SparkRevaluation {
  private static final StructType SCHEMA =
      new StructType()
          .add("trade", DataTypes.StringType, false)
          .add("scenario", DataTypes.StringType)
          .add("pnl", DataTypes.DoubleType)
          .add("error", DataTypes.StringType)
          .add("warnings", DataTypes.StringType);

  private static final StructType RISK_SCHEMA =
      new StructType()
          .add("trade", DataTypes.StringType, false)
          .add("measure", DataTypes.StringType)
          .add("subject", DataTypes.StringType)
          .add("point", DataTypes.StringType)
          .add("years", DataTypes.DoubleType)
          .add("value", DataTypes.DoubleType)
          .add("standardError", DataTypes.DoubleType)
          .add("error", DataTypes.StringType)
          .add("warnings", DataTypes.StringType);

  private SparkRevaluation() {}

  /**
   * A row for each trade and scenario, with the columns {@code trade}, {@code scenario} and {@code
   * pnl}, the change in the holder's value in money. A trade that fails has instead one row, with
   * only its {@code error}. A trade's first row has its {@code warnings}, if it has any. A task
   * fails if its executor cannot run the vector back end.
   *
   * @param book a book file that the driver can read
   * @param shocks with the columns of a table of scenarios; it is collected to the driver
   */
  public static Dataset<Row> revalue(Path book, Dataset<Row> shocks, Engine engine) {
    Table table =
        Tables.of(
            "the scenarios",
            List.of(shocks.columns()),
            shocks.collectAsList().stream()
                .map(row -> IntStream.range(0, row.size()).mapToObj(row::get).toList())
                .toList());
    return run(shocks.sparkSession(), job(book, Optional.of(table), engine), false);
  }

  /**
   * A row for each trade and {@linkplain dev.cdo2.pricing.RiskReport.Figure figure} of its risk,
   * with the columns {@code trade}, {@code measure}, {@code subject}, {@code point}, {@code years},
   * {@code value} and {@code standardError}. Grouping by the four after the trade nets the book.
   * Errors and warnings are as for {@link #revalue}.
   *
   * @param book a book file that the driver can read
   */
  public static Dataset<Row> risk(SparkSession spark, Path book, Engine engine) {
    return run(spark, job(book, Optional.empty(), engine), true);
  }

  private static Job job(Path book, Optional<Table> table, Engine engine) {
    Findings findings = new Findings();
    Job job = new Job(book, table, new Pricing(engine, Backend.SIMD, 0, 1), findings);
    findings.warnings.forEach(LoggerFactory.getLogger(SparkRevaluation.class)::warn);
    return job;
  }

  static Dataset<Row> run(SparkSession spark, Job job, boolean risk) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<byte[]> shared = context.broadcast(job.pack());
    return spark.createDataFrame(
        context
            .parallelize(IntStream.range(0, job.trades).boxed().toList(), job.trades)
            .flatMap(
                trade ->
                    risk
                        ? Job.unpack(shared.value()).riskRows(trade)
                        : Job.unpack(shared.value()).rows(trade)),
        risk ? RISK_SCHEMA : SCHEMA);
  }
}
