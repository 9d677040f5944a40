package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.RiskReport;
import dev.cdo2.pricing.RiskReport.Figure;
import dev.cdo2.pricing.RiskReport.Measure;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@link RiskReport} as JSON objects, each of which is also a row.
 *
 * @param sampled whether its figures have their standard errors beside them
 */
record RiskTables(RiskReport report, boolean sampled) {
  static boolean isSampled(Result result) {
    return result.paths() > 0 && !result.isCorrected();
  }

  /** A measure's name in JSON. */
  private static String key(Measure measure) {
    return Pattern.compile("_(.)")
        .matcher(measure.name().toLowerCase(Locale.ROOT))
        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
  }

  private static final Map<Measure, String> KEYS =
      Stream.of(Measure.values()).collect(Collectors.toMap(measure -> measure, RiskTables::key));

  double error(Measure measure, String subject) {
    return report.figures(measure, subject).stream().mapToDouble(Figure::standardError).sum();
  }

  JsonText values(JsonText json, String subject, Measure... measures) {
    Stream.of(measures)
        .forEach(
            measure ->
                json.put(
                    Objects.requireNonNull(KEYS.get(measure)), report.value(measure, subject)));
    return json;
  }

  JsonText errors(JsonText json, String subject, Measure... measures) {
    Stream.of(measures)
        .filter(_ -> sampled)
        .forEach(measure -> json.put(KEYS.get(measure) + "StandardError", error(measure, subject)));
    return json;
  }

  /** The market-wide figures, and the lists by index, by base correlation and by pillar. */
  JsonText whole() {
    Measure[] risks = {
      Measure.SPREAD_DV01,
      Measure.SPREAD_GAMMA,
      Measure.CORRELATION01,
      Measure.RATE01,
      Measure.THETA
    };
    JsonText json =
        errors(values(values(new JsonText(), "", Measure.PRESENT_VALUE), "", risks), "", risks);
    lists()
        .forEach(
            (key, list) ->
                Optional.of(list)
                    .filter(each -> !each.isEmpty())
                    .ifPresent(each -> json.put(key, each)));
    return json;
  }

  /** By their keys in JSON. */
  Map<String, List<JsonText>> lists() {
    Map<String, List<JsonText>> lists = new LinkedHashMap<>();
    lists.put(
        "indexDv01",
        list(
            Measure.INDEX_DV01,
            figure ->
                new JsonText().put("index", figure.subject()).put("maturity", figure.point())));
    lists.put(
        "baseCorrelation01",
        list(
            Measure.BASE_CORRELATION01,
            figure ->
                (figure.subject().isEmpty()
                        ? new JsonText()
                        : new JsonText().put("index", figure.subject()))
                    .put("point", point(figure))));
    lists.put(
        "rate01ByPillar",
        list(Measure.RATE01_BY_PILLAR, figure -> new JsonText().put("years", figure.years())));
    return lists;
  }

  private List<JsonText> list(Measure measure, Function<Figure, JsonText> place) {
    return report.figures(measure).stream()
        .map(
            figure ->
                place
                    .apply(figure)
                    .put("value", figure.value())
                    .putAll(
                        sampled
                            ? new JsonText().put("standardError", figure.standardError())
                            : new JsonText()))
        .toList();
  }

  static String point(Figure figure) {
    return (figure.point()
            + (figure.years() > 0 ? " " + TextTable.fixed(figure.years(), 2) + "y" : ""))
        .strip();
  }

  /** In order of the size of their CS01. */
  List<String> names() {
    return report.figures(Measure.CS01).stream()
        .sorted(Comparator.comparingDouble(figure -> -Math.abs(figure.value())))
        .map(Figure::subject)
        .toList();
  }

  /**
   * One name's figures, with more after its slopes, and its tenors as arrays or as a column each.
   */
  JsonText name(String name, JsonText afterSlopes, boolean asRow) {
    Measure[] first = {Measure.CS01, Measure.JUMP_TO_DEFAULT, Measure.RECOVERY01, Measure.BETA01};
    JsonText json =
        errors(
            values(new JsonText().put("name", name), name, first).putAll(afterSlopes), name, first);
    List<Figure> tenors =
        report.figures(Measure.CS01_BY_TENOR, name).stream()
            .sorted(Comparator.comparingDouble(Figure::years))
            .toList();
    if (asRow) {
      tenors.forEach(
          tenor ->
              json.put(
                  "cs01_" + Checks.show(Math.rint(100 * tenor.years()) / 100) + "y",
                  tenor.value()));
    } else if (!tenors.isEmpty()) {
      json.put("quoteYears", tenors.stream().mapToDouble(Figure::years).toArray())
          .put("cs01ByQuote", tenors.stream().mapToDouble(Figure::value).toArray());
      if (sampled) {
        json.put(
            "cs01ByQuoteStandardError",
            tenors.stream().mapToDouble(Figure::standardError).toArray());
      }
    }
    Measure[] last = {Measure.REMAPPED_CS01, Measure.JUMP_TO_ZERO_RECOVERY};
    return errors(values(json, name, last), name, last);
  }

  List<JsonText> names(boolean asRows) {
    return names().stream().map(name -> name(name, new JsonText(), asRows)).toList();
  }

  /** For people: the names with the largest CS01, under a heading. */
  Columns<String> nameTable(String heading, int top) {
    List<String> all = names();
    List<String> names = all.stream().limit(top).toList();
    Columns<String> table =
        new Columns<>(heading + ": " + names.size() + " of " + all.size() + " names", names, names)
            .add("CS01", name -> report.value(Measure.CS01, name));
    if (sampled) {
      table.add("Std error", name -> error(Measure.CS01, name));
    }
    if (all.stream()
        .anyMatch(
            name ->
                report.value(Measure.REMAPPED_CS01, name) != report.value(Measure.CS01, name))) {
      table.add("Remapped", name -> report.value(Measure.REMAPPED_CS01, name));
    }
    return table
        .add("Jump to default", name -> report.value(Measure.JUMP_TO_DEFAULT, name))
        .add("With no recovery", name -> report.value(Measure.JUMP_TO_ZERO_RECOVERY, name))
        .add("Recovery 01", name -> report.value(Measure.RECOVERY01, name))
        .add("Beta 01", name -> report.value(Measure.BETA01, name));
  }

  /** For people: a row for each of some reports, with its market-wide figures. */
  static Columns<RiskTables> wholeTable(
      String heading, List<String> labels, List<RiskTables> reports) {
    Columns<RiskTables> table =
        new Columns<>(heading, labels, reports)
            .add("Spread DV01", each -> each.report.value(Measure.SPREAD_DV01));
    if (reports.stream().anyMatch(RiskTables::sampled)) {
      table.add("Std error", each -> each.error(Measure.SPREAD_DV01, ""));
    }
    return addOthers(table, (each, measure) -> each.report.value(measure));
  }

  static Columns<RiskTables> addOthers(
      Columns<RiskTables> table, BiFunction<RiskTables, Measure, Double> figure) {
    return table
        .add("Gamma", each -> figure.apply(each, Measure.SPREAD_GAMMA))
        .add("Correlation 01", each -> figure.apply(each, Measure.CORRELATION01))
        .add("Rate 01", each -> figure.apply(each, Measure.RATE01))
        .add("Theta", each -> figure.apply(each, Measure.THETA));
  }

  /**
   * For people: the same rows by index and by base correlation, where they have any. They must all
   * have the same points.
   */
  static String pointTables(List<String> labels, List<RiskTables> reports) {
    return pointTable("Index DV01", Measure.INDEX_DV01, labels, reports)
        + pointTable("Base correlation 01", Measure.BASE_CORRELATION01, labels, reports);
  }

  private static String pointTable(
      String heading, Measure measure, List<String> labels, List<RiskTables> reports) {
    List<Figure> points = reports.getFirst().report.figures(measure);
    Columns<RiskTables> table = new Columns<>(heading, labels, reports);
    IntStream.range(0, points.size())
        .forEach(
            p ->
                table.add(
                    (points.get(p).subject() + " " + point(points.get(p))).strip(),
                    each -> each.report.figures(measure).get(p).value()));
    return points.isEmpty() ? "" : "\n" + table;
  }
}
