package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.Credit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
    name = "quantlib",
    description =
        "Time the exact engine against each of QuantLib's loss models. Needs g++ and libquantlib0-dev.")
final class AgainstQuantLib implements Callable<Integer> {
  @Override
  public Integer call() throws IOException, InterruptedException {
    Path source = Deals.root().resolve("bench/quantlib/driver.cpp");
    Path driver = Deals.root().resolve("bench/target/quantlib-driver");
    boolean stale =
        !Files.exists(driver)
            || Files.getLastModifiedTime(driver).compareTo(Files.getLastModifiedTime(source)) < 0;
    if (stale
        && new ProcessBuilder(
                    "g++",
                    "-O3",
                    "-march=native",
                    "-DNDEBUG",
                    source.toString(),
                    "-lQuantLib",
                    "-o",
                    driver.toString())
                .inheritIO()
                .start()
                .waitFor()
            != 0) {
      return 1;
    }
    for (String name : PlainPeers.CASES) {
      List<String[]> lines = PlainPeers.run(describe(Deals.named(name)), driver.toString());
      TextTable table =
          new TextTable().row(name, "Worst error", "Pricing us", "Times cdo2", "Set-up us");
      double micros = PlainPeers.addExact(name, table);
      for (String[] words : lines) {
        double pricing = Double.parseDouble(words[2]);
        table.row(
            "QuantLib " + words[0],
            PlainPeers.error(name, t -> Double.parseDouble(words[3 + t])),
            TextTable.fixed(pricing, 0),
            TextTable.fixed(pricing / micros, 0),
            TextTable.fixed(Double.parseDouble(words[1]), 0));
      }
      System.out.println(table);
    }
    return 0;
  }

  /** The driver's input, for a deal with a flat rate, one beta and flat hazards. */
  private static List<Number> describe(Deal deal) {
    double[] times = deal.trade().schedule().timeline(Optional.empty()).times();
    List<Credit> credits = deal.market().credits();
    Map<String, Double> notionals = deal.trade().pools().values().iterator().next();
    List<Number> numbers =
        new ArrayList<>(
            List.of(
                Math.round(times[times.length - 1]),
                Math.round(1 / times[0]),
                deal.market().discount().zeroRates()[0],
                credits.getFirst().loadings()[0],
                credits.size(),
                deal.trade().tranches().size()));
    credits.forEach(
        credit ->
            numbers.addAll(
                List.of(
                    notionals.getOrDefault(credit.name(), 0.0),
                    credit.recovery(),
                    credit.curve().quotes()[0])));
    deal.trade()
        .tranches()
        .forEach(
            tranche ->
                numbers.addAll(List.of(tranche.attach().amount(1), tranche.detach().amount(1))));
    return numbers;
  }
}
