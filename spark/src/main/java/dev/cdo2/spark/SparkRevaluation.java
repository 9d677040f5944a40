package dev.cdo2.spark;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.book.Pricing;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Tables;
import java.nio.file.Path;
import java.util.List;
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
 * Revalues a book under scenarios on Spark. A task is a trade, so one that is run again gives the
 * same rows.
 */
public final class SparkRevaluation {
  private static final StructType SCHEMA =
      new StructType()
          .add("trade", DataTypes.StringType, false)
          .add("scenario", DataTypes.StringType)
          .add("pnl", DataTypes.DoubleType)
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
    Findings findings = new Findings();
    Job job = new Job(book, table, new Pricing(engine, Backend.SIMD, 0, 1), findings);
    findings.warnings.forEach(LoggerFactory.getLogger(SparkRevaluation.class)::warn);
    return run(shocks.sparkSession(), job);
  }

  static Dataset<Row> run(SparkSession spark, Job job) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<byte[]> shared = context.broadcast(job.pack());
    return spark.createDataFrame(
        context
            .parallelize(IntStream.range(0, job.trades).boxed().toList(), job.trades)
            .flatMap(trade -> Job.unpack(shared.value()).rows(trade)),
        SCHEMA);
  }
}
