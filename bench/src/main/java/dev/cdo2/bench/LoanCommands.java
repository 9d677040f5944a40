package dev.cdo2.bench;

import dev.cdo2.io.text.TextTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "loans",
    description =
        "Time whole commands on tapes of loans: pro rata against sequential, and risk and the report against the price.")
final class LoanCommands implements Callable<Integer> {
  private static final List<Double> PROBABILITIES = List.of(0.002, 0.004, 0.007, 0.015, 0.03, 0.06);
  private static final List<String> KINDS = List.of("bullet", "linear", "annuity");

  @Option(
      names = "--loans",
      split = ",",
      description = "The sizes of the made-up tapes (default ${DEFAULT-VALUE}).")
  int[] sizes = {5_000, 25_000, 100_000};

  private final TextTable table =
      new TextTable().row("Deal", "price, s", "risk, s", "Times price", "report, s", "Times price");

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = Files.createDirectories(Deals.root().resolve("bench/target/loans"));
    double sequential =
        row("loans-sectors", Deals.folder("loans-sectors").resolve("deal.json"), folder);
    double proRata =
        row("loans-pro-rata", Deals.folder("loans-pro-rata").resolve("deal.json"), folder);
    for (int size : sizes) {
      var _ = row(size + " loans, 20 dates", write(folder, size, 5, 4), folder);
    }
    var _ = row("20000 loans, 360 dates", write(folder, 20_000, 30, 12), folder);
    System.out.print(table);
    System.out.println(
        "Pro rata takes "
            + TextTable.fixed(proRata / sequential, 1)
            + " times as long as sequential.");
    return 0;
  }

  /**
   * Returns the seconds of the price. The first run of all also builds the launcher's archive of
   * classes, so it is not counted.
   */
  private double row(String label, Path deal, Path folder)
      throws IOException, InterruptedException {
    var _ = seconds("check", deal.toString());
    double price = seconds("price", deal.toString());
    double risk = seconds("risk", deal.toString());
    double report =
        seconds("report", deal.toString(), "-o", folder.resolve("report.html").toString());
    table.row(
        label,
        TextTable.fixed(price, 1),
        TextTable.fixed(risk, 1),
        TextTable.fixed(risk / price, 1),
        TextTable.fixed(report, 1),
        TextTable.fixed(report / price, 1));
    return price;
  }

  private static double seconds(String... arguments) throws IOException, InterruptedException {
    long start = System.nanoTime();
    var _ =
        Processes.run(
            "",
            Stream.concat(Stream.of(Deals.root().resolve("cdo2").toString()), Stream.of(arguments))
                .toArray(String[]::new));
    return (System.nanoTime() - start) / 1e9;
  }

  /** Every loan has a curve of its own, and a lognormal size. */
  private static Path write(Path folder, int loans, int years, int paymentsPerYear)
      throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<String> tape =
        new ArrayList<>(List.of("obligor,ead,pd_1y,lgd,maturity,amortisation,rate"));
    for (int i = 0; i < loans; i++) {
      tape.add(
          String.format(
              Locale.ROOT,
              "L%d,%.0f,%.6f,%.2f,%dM,%s,%.4f",
              i,
              1e6 * Math.exp(random.nextGaussian()),
              PROBABILITIES.get(random.nextInt(PROBABILITIES.size())) * random.nextDouble(0.8, 1.2),
              random.nextDouble(0.2, 0.7),
              random.nextInt(6, 12 * (years + 2)),
              KINDS.get(random.nextInt(KINDS.size())),
              random.nextDouble(0.03, 0.1)));
    }
    Files.write(folder.resolve("tape.csv"), tape);
    return Files.writeString(
        folder.resolve("deal.json"),
"""
{"trade": {"schedule": {"years": %d, "paymentsPerYear": %d}, "notionals": "tape.csv",
           "tranches": [{"attach": "0%%", "detach": "1%%"}, {"attach": "1%%", "detach": "3%%"}, {"attach": "3%%", "detach": "7%%"}, {"attach": "7%%", "detach": "100%%"}]},
 "market": {"discount": {"times": [5], "zeroRates": [0.038]}, "names": "tape.csv", "correlation": 0.2}}
"""
            .formatted(years, paymentsPerYear));
  }
}
