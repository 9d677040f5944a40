package dev.cdo2.bench;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.TextTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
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
      paramLabel = "CASE[:ENGINE][/OTHER]",
      description =
          "Folders of golden/cases, each under auto or a named engine. With /OTHER, the other checkout prices that case instead (default: the desk cases).")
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
          "desk-squared-skew:convolution",
          "desk-squared-mapped",
          "desk-squared-krekel",
          "desk-sectors/desk-index-fixed",
          "desk-t-copula/desk-index-fixed",
          "desk-double-t/desk-index-fixed",
          "desk-long-short/desk-index-fixed",
          "desk-squared-sectors/desk-squared",
          "desk-squared-double-t/desk-squared",
          "desk-squared-long-short/desk-squared");

  @Option(
      names = "--rounds",
      description =
          "Runs of each command, of which the quickest counts (default ${DEFAULT-VALUE}).")
  int rounds = 2;

  @Option(names = "--seconds", description = "How long each run times (default ${DEFAULT-VALUE}).")
  double seconds = 3;

  @Override
  public Integer call() throws IOException, InterruptedException {
    TextTable table =
        new TextTable()
            .row(
                "Case",
                "Engine",
                "Other, us",
                "This, us",
                "Times as fast",
                "Times as long",
                "Bytes a price");
    for (String job : jobs) {
      String[] cases = job.split("/", -1);
      double before = Double.MAX_VALUE;
      double after = Double.MAX_VALUE;
      double bytes = 0;
      String engine = "";
      for (int round = 0; round < rounds; round++) {
        before =
            Math.min(before, latency(other, cases[cases.length - 1]).get("p50Micros").number());
        Json own = latency(Deals.root().resolve("cdo2"), cases[0]);
        after = Math.min(after, own.get("p50Micros").number());
        bytes = Math.max(bytes, own.get("bytesPerPrice").number());
        engine = own.get("engine").text();
      }
      table.row(
          job,
          engine,
          TextTable.fixed(before, 0),
          TextTable.fixed(after, 0),
          TextTable.fixed(before / after, 2),
          TextTable.fixed(after / before, 2),
          TextTable.fixed(bytes, 1));
    }
    System.out.print(table);
    return 0;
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
