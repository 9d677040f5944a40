package dev.cdo2.bench;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Result;
import java.io.IOException;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the comparisons with other libraries' plain CDOs share. */
final class PlainPeers {
  static final List<String> CASES = List.of("hull-white-100", "index-125");

  private PlainPeers() {}

  /** Gives a driver the numbers of a deal, and returns the words of each line that it prints. */
  static List<String[]> run(List<Number> deal, String... command)
      throws IOException, InterruptedException {
    String input = deal.stream().map(String::valueOf).collect(Collectors.joining(" ", "", "\n"));
    return Processes.run(input, command).lines().map(line -> line.split(" ", -1)).toList();
  }

  /** The worst tranche's, against a case's converged spreads. */
  static String error(String name, IntToDoubleFunction spread) {
    Json expected = Json.read(Deals.folder(name).resolve("expected.json"));
    double[] converged =
        expected.find("desk").orElseGet(() -> expected.get("exact")).get("parSpreadBp").numbers();
    return TextTable.fixed(
            100
                * IntStream.range(0, converged.length)
                    .mapToDouble(t -> Math.abs(spread.applyAsDouble(t) / converged[t] - 1))
                    .max()
                    .orElseThrow(),
            4)
        + "%";
  }

  /** Adds the exact engine's row to a table, and returns its microseconds. */
  static double addExact(String name, TextTable table) {
    try (MovingPricer pricer = new MovingPricer(Deals.named(name), "exact", "simd")) {
      Result result = pricer.pricer.price();
      double micros = pricer.medianMicros();
      table.row(
          "cdo2 exact", error(name, result::parSpreadBp), TextTable.fixed(micros, 0), "1", "");
      return micros;
    }
  }
}
