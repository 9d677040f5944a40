package dev.cdo2.bench;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.TextTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "latency",
    description =
        "Run the latency command of this checkout and of another in turns, and compare their medians.")
final class AgainstLatency implements Callable<Integer> {
  @Option(
      names = "--other",
      required = true,
      paramLabel = "CDO2",
      description = "Another checkout's cdo2.")
  Path other = Path.of("");

  @Parameters(
      paramLabel = "CASE[:ENGINE]",
      description =
          "Folders of golden/cases, each under auto or a named engine (default: the desk cases).")
  List<String> jobs =
      List.of(
          "desk-index",
          "desk-high-yield",
          "desk-bespoke",
          "desk-index-mixture",
          "desk-index-fixed",
          "desk-index-krekel",
          "desk-squared",
          "desk-squared-mixture",
          "desk-squared-hard",
          "desk-squared-skew:convolution");

  @Option(
      names = "--rounds",
      description =
          "Runs of each command, of which the quickest counts (default ${DEFAULT-VALUE}).")
  int rounds = 2;

  @Option(names = "--seconds", description = "How long each run times (default ${DEFAULT-VALUE}).")
  double seconds = 3;

  @Option(
      names = "--cs01",
      description = "Also time every CS01 of a tranche of desk-index against the other's price.")
  boolean cs01;

  @Override
  public Integer call() throws IOException, InterruptedException {
    TextTable table =
        new TextTable()
            .row("Case", "Engine", "Other, us", "This, us", "Times as fast", "Bytes a price");
    for (String job : jobs) {
      double before = Double.MAX_VALUE;
      double after = Double.MAX_VALUE;
      double bytes = 0;
      String engine = "";
      for (int round = 0; round < rounds; round++) {
        before = Math.min(before, latency(other, job).get("p50Micros").number());
        Json own = latency(Deals.root().resolve("cdo2"), job);
        after = Math.min(after, own.get("p50Micros").number());
        bytes = Math.max(bytes, own.get("bytesPerPrice").number());
        engine = own.get("engine").text();
      }
      table.row(
          job.split(":", -1)[0],
          engine,
          TextTable.fixed(before, 0),
          TextTable.fixed(after, 0),
          TextTable.fixed(before / after, 2),
          TextTable.fixed(bytes, 1));
    }
    System.out.print(table);
    if (cs01) {
      compareCs01();
    }
    return 0;
  }

  /** Every CS01 of one tranche, its price included, against one of the other's prices. */
  private void compareCs01() throws IOException, InterruptedException {
    RiskBenchmark risk = new RiskBenchmark();
    risk.job = "desk-index exact";
    risk.open();
    double own = Turns.micros(risk::everyCs01)[0];
    risk.close();
    double price = latency(other, "desk-index").get("p50Micros").number();
    System.out.printf(
        Locale.ROOT,
        "Every CS01 of a tranche of desk-index takes %.0f us, which is %.2f of the other's price.%n",
        own,
        own / price);
  }

  private Json latency(Path launcher, String job) throws IOException, InterruptedException {
    String[] words = job.split(":", -1);
    String output =
        Processes.run(
            "",
            launcher.toString(),
            "latency",
            Deals.folder(words[0]).resolve("deal.json").toString(),
            "--engine",
            words.length > 1 ? words[1] : "auto",
            "--seconds",
            Double.toString(seconds),
            "--json");
    return Json.of(output);
  }
}
