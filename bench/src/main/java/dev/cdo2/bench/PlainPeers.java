package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.Credit;
import dev.cdo2.pricing.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the comparisons with other libraries' plain CDOs share. */
final class PlainPeers {
  static final List<String> CASES = List.of("hull-white-100", "index-125");

  private PlainPeers() {}

  /** Runs a driver on a deal, and returns the words of each line that it prints. */
  static List<String[]> run(Deal deal, String... command) throws IOException, InterruptedException {
    return Processes.run(describe(deal), command).lines().map(line -> line.split(" ", -1)).toList();
  }

  /** The drivers' input, for a deal with a flat rate, one beta and flat hazards. */
  private static String describe(Deal deal) {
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
    return numbers.stream().map(String::valueOf).collect(Collectors.joining(" ", "", "\n"));
  }

  /** The worst tranche's, against a case's converged spreads. */
  static String error(String name, IntToDoubleFunction spread) {
    double[] converged =
        Json.read(Deals.folder(name).resolve("expected.json"))
            .get("exact")
            .get("parSpreadBp")
            .numbers();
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
