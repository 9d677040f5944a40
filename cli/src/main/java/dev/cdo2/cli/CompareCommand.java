package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "compare",
    description =
        "Price a deal with every engine that applies: spread, error against simulation, and time.")
final class CompareCommand implements Runnable {
  /** The time shown is the best of the prices that fit in this, so that it leaves out compiling. */
  private static final long TIMING_NANOS = 1_500_000_000;

  @Mixin DealOptions options;
  @Mixin Output output;

  private record Entry(Result result, double millis) {}

  @Override
  public void run() {
    Deal deal = Deal.read(options.file);
    List<Entry> entries = new ArrayList<>(List.of(time(deal, Engine.MC)));
    Map<Engine, String> refused = new EnumMap<>(Engine.class);
    for (Engine engine : EnumSet.complementOf(EnumSet.of(Engine.AUTO, Engine.MC))) {
      try {
        entries.add(time(deal, engine));
      } catch (InvalidInputException e) {
        refused.put(engine, e.getMessage().replace(options.file + ": ", ""));
      }
    }
    List<String> warnings = PriceOutput.warnings(deal, entries.getFirst().result);
    output.print(
        () -> json(entries, refused),
        () -> rows(deal, entries),
        () -> table(deal, entries, refused),
        warnings);
  }

  private Entry time(Deal deal, Engine engine) {
    try (Pricer pricer = options.open(options.builder(deal, engine))) {
      long best = Long.MAX_VALUE;
      long end = System.nanoTime() + TIMING_NANOS;
      Result result;
      do {
        long start = System.nanoTime();
        for (int name = 0; name < deal.market().credits().size(); name++) {
          pricer.updateCurve(name, deal.market().credits().get(name).curve().quotes());
        }
        result = pricer.price();
        best = Math.min(best, System.nanoTime() - start);
      } while (System.nanoTime() - end < 0);
      return new Entry(result, best / 1e6);
    }
  }

  /** Against the simulation, in percent; a spread that it puts at 0 has no relative error. */
  private static OptionalDouble error(Result result, Result simulated, int t) {
    return simulated.parSpreadBp(t) == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(100 * (result.parSpreadBp(t) / simulated.parSpreadBp(t) - 1));
  }

  private static JsonText json(List<Entry> entries, Map<Engine, String> refused) {
    Result simulated = entries.getFirst().result;
    return new JsonText()
        .put(
            "engines",
            entries.stream()
                .map(
                    entry ->
                        new JsonText()
                            .put("engine", entry.result.engine())
                            .put("backend", entry.result.backend())
                            .put("millis", entry.millis)
                            .put(
                                "tranches",
                                IntStream.range(0, simulated.trancheCount())
                                    .mapToObj(t -> json(entry.result, simulated, t))
                                    .toList()))
                .toList())
        .put(
            "refused",
            refused.entrySet().stream()
                .map(
                    each ->
                        new JsonText().put("engine", each.getKey()).put("reason", each.getValue()))
                .toList());
  }

  private static List<JsonText> rows(Deal deal, List<Entry> entries) {
    return entries.stream()
        .flatMap(
            entry ->
                IntStream.range(0, entry.result.trancheCount())
                    .mapToObj(
                        t ->
                            json(entry.result, entries.getFirst().result, t)
                                .put("tranche", PriceOutput.label(deal.trade().tranches().get(t)))
                                .put("engine", entry.result.engine())
                                .put("millis", entry.millis)))
        .toList();
  }

  private static JsonText json(Result result, Result simulated, int t) {
    JsonText json = new JsonText().put("parSpreadBp", result.parSpreadBp(t));
    error(result, simulated, t).ifPresent(error -> json.put("errorPercent", error));
    return result.paths() > 0 ? json.put("standardErrorBp", result.standardErrorBp(t)) : json;
  }

  private static String table(Deal deal, List<Entry> entries, Map<Engine, String> refused) {
    Result simulated = entries.getFirst().result;
    TextTable table =
        new TextTable().row(row("Spread bp", entries, entry -> entry.result.engine().toString()));
    for (int i = 0; i < simulated.trancheCount(); i++) {
      int t = i;
      table.row(
          row(
              PriceOutput.label(deal.trade().tranches().get(t)),
              entries,
              entry -> {
                OptionalDouble error = error(entry.result, simulated, t);
                String note =
                    entry.result.engine() == Engine.MC
                        ? "se " + TextTable.fixed(simulated.standardErrorBp(t), 2)
                        : error.isPresent()
                            ? String.format(Locale.ROOT, "%+.1f%%", error.getAsDouble())
                            : "-";
                return TextTable.fixed(entry.result.parSpreadBp(t), 2) + " (" + note + ")";
              }));
    }
    table.row(row("Time ms", entries, entry -> TextTable.fixed(entry.millis, 2)));
    return table
        + refused.values().stream()
            .map(why -> "\nLeft out: " + why)
            .collect(Collectors.joining("", "", refused.isEmpty() ? "" : "\n"));
  }

  private static List<String> row(String label, List<Entry> entries, Function<Entry, String> cell) {
    return Stream.concat(Stream.of(label), entries.stream().map(cell)).toList();
  }
}
