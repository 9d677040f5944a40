package dev.cdo2.cli;

import dev.cdo2.io.json.JsonText;
import dev.cdo2.pricing.Explanation;
import dev.cdo2.pricing.Explanation.Cause;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The figures of one tranche's {@link Explanation}, or the sum of several, as JSON or as a column
 * of a table.
 */
record ExplainOutput(Map<String, Double> lines, Map<String, Double> names) {
  private static String key(Cause cause) {
    return cause.name().toLowerCase(Locale.ROOT);
  }

  private static String predictedKey(Cause cause) {
    return "predicted" + cause.name().charAt(0) + key(cause).substring(1);
  }

  static ExplainOutput of(Explanation why, int t) {
    Map<String, Double> lines = new LinkedHashMap<>();
    lines.put("valueBefore", why.valueBefore(t));
    lines.put("valueAfter", why.valueAfter(t));
    lines.put("change", why.valueAfter(t) - why.valueBefore(t));
    Stream.of(Cause.values()).forEach(cause -> lines.put(key(cause), why.part(cause, t)));
    lines.put("unexplained", why.unexplained(t));
    lines.put("lossesPaid", why.lossesPaid(t));
    lines.put("premium", why.premium(t));
    lines.put("upfrontPaid", why.upfrontPaid(t));
    lines.put("indexLevels", why.indexLevels(t));
    lines.put("roll", why.roll(t));
    lines.put("mapping", why.mapping(t));
    lines.put(
        "predicted", Stream.of(Cause.values()).mapToDouble(cause -> why.predicted(cause, t)).sum());
    Stream.of(Cause.values())
        .forEach(cause -> lines.put(predictedKey(cause), why.predicted(cause, t)));
    return new ExplainOutput(lines, why.byName(t));
  }

  /** Each trade lists its own largest names, so a sum over trades lists none. */
  static ExplainOutput sum(Stream<ExplainOutput> parts, boolean withNames) {
    ExplainOutput sum = new ExplainOutput(new LinkedHashMap<>(), new LinkedHashMap<>());
    parts.forEach(
        part -> {
          part.lines.forEach((key, value) -> sum.lines.merge(key, value, Double::sum));
          (withNames ? part.names : Map.<String, Double>of())
              .forEach((name, value) -> sum.names.merge(name, value, Double::sum));
        });
    return sum;
  }

  private double line(String key) {
    return lines.getOrDefault(key, 0.0);
  }

  /** What the index levels and the listed names leave of the spreads' part. */
  private double otherNames() {
    return line("spreads")
        - line("indexLevels")
        - names.values().stream().mapToDouble(move -> move).sum();
  }

  JsonText row() {
    JsonText row = new JsonText();
    lines.forEach(row::put);
    return row;
  }

  JsonText json() {
    return row()
        .put(
            "names",
            largestFirst(List.of(this))
                .map(
                    name ->
                        new JsonText()
                            .put("name", name)
                            .put("change", names.getOrDefault(name, 0.0)))
                .toList())
        .put("otherNames", otherNames());
  }

  private static Stream<String> largestFirst(List<ExplainOutput> columns) {
    return columns.getFirst().names.keySet().stream()
        .sorted(
            Comparator.comparingDouble(
                name ->
                    -columns.stream()
                        .mapToDouble(column -> Math.abs(column.names.getOrDefault(name, 0.0)))
                        .sum()));
  }

  /** For people. The columns list the same names. */
  static String table(List<String> labels, List<ExplainOutput> columns) {
    List<Map.Entry<String, ToDoubleFunction<ExplainOutput>>> rows = new ArrayList<>();
    BiConsumer<String, String> add =
        (label, key) -> rows.add(Map.entry(label, column -> column.line(key)));
    add.accept("Value before", "valueBefore");
    for (Cause cause : Cause.values()) {
      add.accept("  " + key(cause), key(cause));
      if (cause == Cause.SPREADS) {
        add.accept("    index levels", "indexLevels");
        add.accept("    roll of tenors", "roll");
        add.accept("    mapping", "mapping");
        largestFirst(columns)
            .forEach(
                name ->
                    rows.add(
                        Map.entry("    " + name, column -> column.names.getOrDefault(name, 0.0))));
        rows.add(
            Map.entry(
                columns.getFirst().names.isEmpty() ? "    quotes" : "    others and cross terms",
                column -> column.otherNames() - column.line("roll") - column.line("mapping")));
      }
    }
    add.accept("  unexplained", "unexplained");
    add.accept("Change", "change");
    add.accept("Value after", "valueAfter");
    add.accept("Premium earned", "premium");
    add.accept("Upfront paid", "upfrontPaid");
    add.accept("Losses paid", "lossesPaid");
    add.accept("Change that risk predicted", "predicted");
    Stream.of(Cause.values()).forEach(cause -> add.accept("  " + key(cause), predictedKey(cause)));
    Columns<ToDoubleFunction<ExplainOutput>> table =
        new Columns<>(
            "",
            rows.stream().map(Map.Entry::getKey).toList(),
            rows.stream().map(Map.Entry::getValue).toList());
    IntStream.range(0, labels.size())
        .forEach(c -> table.add(labels.get(c), row -> row.applyAsDouble(columns.get(c))));
    return table
        + "\nFigures are the holder's clean value, in money. Premium earned and losses paid are in neither value. A day's time and premium add up to theta.\n";
  }

  /** For people: a row for each trade. */
  static String byTrade(Map<String, ExplainOutput> trades) {
    Columns<ExplainOutput> table =
        new Columns<>("Trade", List.copyOf(trades.keySet()), List.copyOf(trades.values()));
    Stream.of(
            Stream.of(Cause.values()).map(ExplainOutput::key),
            Stream.of("unexplained", "change", "predicted", "premium"))
        .flatMap(keys -> keys)
        .forEach(key -> table.add(key, trade -> trade.line(key)));
    return table.toString();
  }
}
