package dev.cdo2.bench;

import dev.cdo2.io.text.TextTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "commands",
    description =
        "Time whole commands in turns: risk against price, or price against that of another checkout.")
final class AgainstCommands implements Callable<Integer> {
  @Option(
      names = "--other",
      paramLabel = "CDO2",
      description = "Another checkout's cdo2, whose start and warm-up are timed.")
  @Nullable Path other;

  @Option(
      names = "--rounds",
      description =
          "Runs of each command, of which the quickest counts (default ${DEFAULT-VALUE}).")
  int rounds = 3;

  private final String own = Deals.root().resolve("cdo2").toString();

  @Override
  public Integer call() throws IOException, InterruptedException {
    TextTable table = new TextTable();
    if (other == null) {
      table.row("Deal", "price, s", "risk, s", "Ratio");
      for (String name :
          List.of(
              "desk-index",
              "desk-high-yield",
              "desk-bespoke",
              "desk-index-mixture",
              "desk-index-fixed",
              "desk-squared-mixture",
              "desk-squared-skew",
              "desk-squared-mapped",
              "faults/square-risk-slow",
              "faults/bespoke-risk-quadratic")) {
        compare(
            table,
            name,
            own,
            "price",
            own,
            "risk",
            Deals.folder(name).resolve("deal.json").toString());
      }
      compare(
          table,
          "a book, against one desk-bespoke",
          List.of(own, "price", Deals.folder("desk-bespoke").resolve("deal.json").toString()),
          List.of(own, "risk", BookFiles.write().toString()));
      for (int names : new int[] {700, 7000}) {
        compare(
            table,
            "plain CDO of " + names + " names",
            own,
            "price",
            own,
            "risk",
            plain(names).toString());
      }
      compare(
          table,
          "market-225 by mc",
          own,
          "price",
          own,
          "risk",
          Deals.folder("market-225").resolve("deal.json").toString(),
          "--engine",
          "mc");

    } else {
      table.row("Deal", "Other, s", "This, s", "Ratio");
      for (String name : List.of("plain-cdo.json", "cdo-squared.json", "desk/bespoke.json")) {
        compare(table, name, other.toString(), "price", own, "price", example(name));
      }
      for (String name : List.of("desk-squared-mixture", "desk-squared-skew", "matrix-basket")) {
        compare(
            table,
            name,
            other.toString(),
            "price",
            own,
            "price",
            Deals.folder(name).resolve("deal.json").toString());
      }
      Path index = Deals.folder("faults/slow-calibration");
      compare(
          table,
          "calibrating 12 base correlations",
          other.toString(),
          "calibrate",
          own,
          "calibrate",
          "base-correlation",
          index.resolve("ig.json").toString(),
          "--quotes",
          index.resolve("igq.csv").toString());
      compare(
          table,
          "warmUp of nap on market-225",
          other.toString(),
          "latency",
          own,
          "latency",
          Deals.folder("market-225").resolve("deal.json").toString(),
          "--engine",
          "nap",
          "--seconds",
          "0.001");
    }
    System.out.print(table);
    return 0;
  }

  private static String example(String name) {
    return Deals.root().resolve("examples").resolve(name).toString();
  }

  /** Writes a plain CDO on different names. */
  private static Path plain(int names) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Path folder = Files.createDirectories(Deals.root().resolve("bench/target/plain-" + names));
    Files.write(
        folder.resolve("names.csv"),
        Stream.concat(
                Stream.of("name,recovery,beta,hazard"),
                IntStream.range(0, names)
                    .mapToObj(
                        i ->
                            String.format(
                                Locale.ROOT,
                                "N%d,%s,%.3f,%.5f",
                                i,
                                List.of("0.25", "0.4", "0.4", "0.5").get(i % 4),
                                random.nextDouble(0.4, 0.65),
                                random.nextDouble(0.002, 0.02))))
            .toList());
    return Files.writeString(
        folder.resolve("deal.json"),
        """
        {"trade": {"schedule": {"years": 5, "paymentsPerYear": 4},
                   "tranches": [{"attach": "0%", "detach": "3%"}, {"attach": "3%", "detach": "7%"}, {"attach": "7%", "detach": "15%"}]},
         "market": {"discount": {"times": [5], "zeroRates": [0.04]}, "names": "names.csv"}}
        """);
  }

  private void compare(
      TextTable table,
      String label,
      String first,
      String firstCommand,
      String second,
      String secondCommand,
      String... arguments)
      throws IOException, InterruptedException {
    compare(
        table,
        label,
        Stream.concat(Stream.of(first, firstCommand), Stream.of(arguments)).toList(),
        Stream.concat(Stream.of(second, secondCommand), Stream.of(arguments)).toList());
  }

  private void compare(TextTable table, String label, List<String> first, List<String> second)
      throws IOException, InterruptedException {
    double before = Double.MAX_VALUE;
    double after = Double.MAX_VALUE;
    for (int round = 0; round < rounds; round++) {
      before = Math.min(before, seconds(first));
      after = Math.min(after, seconds(second));
    }
    table.row(
        label,
        TextTable.fixed(before, 2),
        TextTable.fixed(after, 2),
        TextTable.fixed(after / before, 2));
  }

  private static double seconds(List<String> command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Processes.run("", Stream.concat(command.stream(), Stream.of("--json")).toArray(String[]::new));
    return (System.nanoTime() - start) / 1e9;
  }
}
