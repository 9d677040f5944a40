package dev.cdo2.spark;

import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;

/**
 * What {@code spark-submit} runs. Exit status: 0 done, 2 bad input or a trade left out, 1
 * otherwise.
 */
public final class Main {
  private Main() {}

  /**
   * Takes a book, {@code --scenarios TABLE} and {@code -o FOLDER}; {@code --help} lists the rest.
   */
  public static void main(String[] arguments) {
    int status = new CommandLine(new Submit()).execute(arguments);
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    // Some cluster managers take any call of exit as a failure.
    if (status != 0) {
      System.exit(status);
    }
  }
}
