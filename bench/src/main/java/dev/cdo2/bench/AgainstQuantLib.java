package dev.cdo2.bench;

import dev.cdo2.io.text.TextTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
      List<String[]> lines = PlainPeers.run(Deals.named(name), driver.toString());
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
}
