package dev.cdo2.bench;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.TextTable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "quoting",
    description =
        "Time a streamed book's prices and estimates, against the prices of another checkout.")
final class AgainstBook implements Callable<Integer> {
  @Option(
      names = "--other",
      required = true,
      paramLabel = "JAR",
      description = "Another checkout's bench/target/bench.jar.")
  Path other = Path.of("");

  @Parameters(paramLabel = "BOOK", arity = "0..1", description = "Default: desk-book.")
  Path book = Deals.folder("desk-book").resolve("book.json");

  @Override
  public Integer call() throws IOException, InterruptedException {
    String own = Deals.root().resolve("bench/target/bench.jar").toString();
    Json before = times(other + File.pathSeparator + own);
    Json after = times(own);
    Json estimates =
        Json.of(
            Processes.run(
                "",
                Deals.root().resolve("cdo2").toString(),
                "latency",
                book.toString(),
                "--one-name",
                "--seconds",
                "10",
                "--json"));
    TextTable table = new TextTable().row("What", "Other, us", "This, us", "Times as fast");
    row(table, "Every name moves", before.get("whole"), after.get("whole"));
    for (String level : List.of("50", "99")) {
      row(table, "Tick to price, p" + level, before.get("p" + level), after.get("p" + level));
      row(
          table,
          "Tick to estimate, p" + level,
          before.get("p" + level),
          estimates.get("estimateP" + level + "Micros"));
    }
    System.out.print(table);
    for (String key :
        List.of("worstEstimateError", "worstErrorOfBound", "unquotableShare", "bytesPerPrice")) {
      System.out.println(key + " " + estimates.get(key).number());
    }
    return 0;
  }

  private static void row(TextTable table, String what, Json before, Json after) {
    table.row(
        what,
        TextTable.fixed(before.number(), 0),
        TextTable.fixed(after.number(), 0),
        TextTable.fixed(before.number() / after.number(), 1));
  }

  private Json times(String classPath) throws IOException, InterruptedException {
    String printed =
        Processes.run(
            "",
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--add-modules=jdk.incubator.vector",
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
            "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
            "-cp",
            classPath,
            BookTimes.class.getName(),
            book.toString());
    return Json.of(printed.substring(printed.lastIndexOf('{')));
  }
}
