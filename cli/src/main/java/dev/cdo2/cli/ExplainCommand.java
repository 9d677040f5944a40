package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.DealFile;
import dev.cdo2.io.read.DealReader;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description =
        "Split the change in each tranche's value between two markets into time, rates, spreads, recoveries, defaults and correlation.")
final class ExplainCommand implements Runnable {
  @Mixin DealOptions options;
  @Mixin EngineOption engine;
  @Mixin Output output;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "MARKET",
      description = "The later market: a market file, or a deal file that holds one.")
  Path to = Path.of("");

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "Names to reprice alone, largest move first (default 10).")
  int top = 10;

  @Override
  public void run() {
    Checks.between("--top", top, 0, Limits.NAMES, "give a count of names");
    Deal deal = Deal.read(options.file);
    DealFile later = DealReader.onMarket(options.file, to);
    if (Marks.of(deal.trade(), deal.market()).trade().pools().isEmpty()
        && !names(deal.market()).equals(names(later.market()))) {
      throw Checks.invalid(
          "%s has other names than %s, whose trade holds every name; list the same names in both, and mark a default as defaulted",
          to, options.file);
    }
    Explanation why =
        new Explanation(
            deal,
            new Deal(later.trade(), later.market(), later.warnings()),
            options,
            engine.value,
            top);
    List<String> labels = deal.trade().tranches().stream().map(PriceOutput::label).toList();
    output.print(
        () ->
            new JsonText()
                .put("engine", why.first.engine())
                .put(
                    "tranches",
                    IntStream.range(0, labels.size())
                        .mapToObj(
                            t ->
                                row(why, labels, t)
                                    .put(
                                        "names",
                                        largestFirst(why, t)
                                            .map(
                                                name ->
                                                    new JsonText()
                                                        .put("name", name.getKey())
                                                        .put("change", name.getValue()[t]))
                                            .toList())
                                    .put("otherNames", why.otherNames(t)))
                        .toList()),
        () -> IntStream.range(0, labels.size()).mapToObj(t -> row(why, labels, t)).toList(),
        () -> table(why, labels),
        why.warnings);
  }

  private static Set<String> names(Market market) {
    return market.credits().stream().map(Credit::name).collect(Collectors.toSet());
  }

  private static Stream<Map.Entry<String, double[]>> largestFirst(
      Explanation why, int... tranches) {
    return why.names.entrySet().stream()
        .sorted(
            Comparator.comparingDouble(
                name ->
                    -Arrays.stream(tranches).mapToDouble(t -> Math.abs(name.getValue()[t])).sum()));
  }

  private static JsonText row(Explanation why, List<String> labels, int t) {
    JsonText row =
        new JsonText()
            .put("name", labels.get(t))
            .put("valueBefore", why.before[t])
            .put("valueAfter", why.after[t])
            .put("change", why.total(t));
    why.parts.forEach((cause, part) -> row.put(cause.toString(), part[t]));
    return row.put("unexplained", why.unexplained(t)).put("lossesPaid", why.lossesPaid(t));
  }

  private static String table(Explanation why, List<String> labels) {
    List<Map.Entry<String, IntToDoubleFunction>> lines = new ArrayList<>();
    lines.add(Map.entry("Value before", t -> why.before[t]));
    why.parts.forEach(
        (cause, part) -> {
          lines.add(Map.entry("  " + cause, t -> part[t]));
          if (cause == MarketChange.Cause.SPREADS && !why.names.isEmpty()) {
            largestFirst(why, IntStream.range(0, labels.size()).toArray())
                .forEach(
                    name -> lines.add(Map.entry("    " + name.getKey(), t -> name.getValue()[t])));
            lines.add(Map.entry("    others and cross terms", why::otherNames));
          }
        });
    lines.add(Map.entry("  unexplained", why::unexplained));
    lines.add(Map.entry("Change", why::total));
    lines.add(Map.entry("Value after", t -> why.after[t]));
    lines.add(Map.entry("Losses paid", why::lossesPaid));
    Columns<IntToDoubleFunction> table =
        new Columns<>(
            "",
            lines.stream().map(Map.Entry::getKey).toList(),
            lines.stream().map(Map.Entry::getValue).toList());
    IntStream.range(0, labels.size())
        .forEach(t -> table.add(labels.get(t), line -> line.applyAsDouble(t)));
    return table
        + "\nEngine "
        + why.first.engine()
        + ". Figures are the holder's clean value, in money. Losses paid are cash, and in neither value.\n";
  }
}
