package dev.cdo2.io.read;

import dev.cdo2.input.Curves;
import dev.cdo2.input.Spelling;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.market.CreditCurve;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The columns of a table of names that hold their credit curves. Each row fills those of one form.
 */
final class CurveColumns {
  private static final Pattern TENOR =
      Pattern.compile("(?<![\\d.,])" + Tenors.PATTERN + "(?![a-z])", Pattern.CASE_INSENSITIVE);

  /** What a title may say beside its tenor. */
  private static final Map<CreditCurve.Form, Pattern> WORDS =
      new EnumMap<>(
          Map.of(
              CreditCurve.Form.DEFAULT_PROBABILITY, Pattern.compile("pd"),
              CreditCurve.Form.PAR_SPREAD, Pattern.compile("(spreads?|sprd|spd|cds|par|mid|bps?)*"),
              CreditCurve.Form.UPFRONT, Pattern.compile("(upfront|puf)(points?|pts|mid)*")));

  private final Table table;
  private final OptionalInt hazard;
  private final OptionalInt defaulted;
  private final OptionalInt coupon;

  /** For each form, its columns by time in years. */
  private final Map<CreditCurve.Form, NavigableMap<Double, Integer>> points =
      new EnumMap<>(CreditCurve.Form.class);

  CurveColumns(Table table) {
    this.table = table;
    hazard = table.find("hazard", "hazard rate", "intensity");
    defaulted = table.find("defaulted");
    table.free().forEach(this::consider);
    coupon =
        points.containsKey(CreditCurve.Form.UPFRONT)
            ? OptionalInt.of(
                table.require("couponBp", "coupon", "running spread", "running coupon"))
            : OptionalInt.empty();
    if (hazard.isEmpty() && points.isEmpty()) {
      throw table.error(
          "no column holds a credit curve among "
              + table.titles(table.free())
              + "; add hazard, pd_5y or 5Y, or "
              + Table.howToMap("5Y"));
    }
    checkSpreadsAreBasisPoints();
  }

  private void consider(int column) {
    Matcher tenor = TENOR.matcher(table.title(column));
    // A column with a tenor's title and no number in it has strayed in from another table.
    if (!tenor.find() || table.rows().stream().noneMatch(row -> table.isNumber(row, column))) {
      return;
    }
    String text = tenor.group();
    String words = Spelling.key(tenor.replaceFirst(""));
    WORDS.forEach(
        (form, pattern) -> {
          if (pattern.matcher(words).matches()) {
            double years = Tenors.years(table.check(() -> Tenors.parse(text)));
            Integer other =
                points.computeIfAbsent(form, _ -> new TreeMap<>()).put(years, table.take(column));
            if (other != null) {
              throw table.error(
                  "columns "
                      + table.titles(List.of(other, column))
                      + " are for the same time; remove one, or give the table as {\"file\": ..., \"ignore\": [\"its title\"]}");
            }
          }
        });
  }

  private void checkSpreadsAreBasisPoints() {
    for (int column : points.getOrDefault(CreditCurve.Form.PAR_SPREAD, new TreeMap<>()).values()) {
      double largest =
          table.rows().stream()
              .filter(row -> table.isNumber(row, column))
              .mapToDouble(row -> basisPoints(row, column))
              .max()
              .orElseThrow();
      if (largest > 0 && largest < 1 && !Spelling.key(table.title(column)).contains("bp")) {
        throw table.error(
            "every spread in column \""
                + table.title(column)
                + "\" is below 1, so they may not be basis points; multiply them out, or add bp or % to the title");
      }
    }
  }

  private double basisPoints(Row row, int column) {
    return table.inUnit(row, column, 1e4);
  }

  boolean needsValuationDate() {
    return points.containsKey(CreditCurve.Form.PAR_SPREAD)
        || points.containsKey(CreditCurve.Form.UPFRONT);
  }

  CreditCurve read(Row row) {
    if (defaulted.isPresent() && table.isYes(row, defaulted.getAsInt())) {
      return CreditCurve.defaulted();
    }
    List<CreditCurve> curves = new ArrayList<>();
    if (hazard.isPresent() && (points.isEmpty() || !table.isGap(row, hazard.getAsInt()))) {
      curves.add(CreditCurve.ofHazard(table.number(row, hazard.getAsInt(), Curves::hazard)));
    }
    points.forEach(
        (form, columns) -> {
          List<Map.Entry<Double, Integer>> filled =
              columns.entrySet().stream()
                  .filter(point -> !table.isGap(row, point.getValue()))
                  .toList();
          if (!filled.isEmpty()) {
            curves.add(curve(form, row, filled));
          }
        });
    if (curves.size() != 1) {
      throw row.error(
          curves.isEmpty()
              ? "it has no credit curve; fill in at least one point"
              : "it has curves in more than one form; keep one, or give the table as {\"file\": ..., \"ignore\": [the others' titles]}");
    }
    return curves.getFirst();
  }

  private CreditCurve curve(
      CreditCurve.Form form, Row row, List<Map.Entry<Double, Integer>> filled) {
    double[] times = filled.stream().mapToDouble(Map.Entry::getKey).toArray();
    double[] values =
        filled.stream()
            .mapToInt(Map.Entry::getValue)
            .mapToDouble(
                column ->
                    switch (form) {
                      case PAR_SPREAD -> basisPoints(row, column);
                      case UPFRONT -> table.inUnit(row, column, 100);
                      default -> table.number(row, column);
                    })
            .toArray();
    double couponBp = form == CreditCurve.Form.UPFRONT ? basisPoints(row, coupon.getAsInt()) : 0;
    // Point by point, so that a refusal names the column at fault.
    for (int i = 0; i < times.length; i++) {
      int from = Math.max(0, i - 1);
      int to = i + 1;
      table
          .at(row, filled.get(i).getValue())
          .check(
              () ->
                  curve(
                      form,
                      Arrays.copyOfRange(times, from, to),
                      Arrays.copyOfRange(values, from, to),
                      couponBp));
    }
    return row.check(() -> curve(form, times, values, couponBp));
  }

  private static CreditCurve curve(
      CreditCurve.Form form, double[] times, double[] values, double couponBp) {
    if (form == CreditCurve.Form.DEFAULT_PROBABILITY) {
      return CreditCurve.ofDefaultProbabilities(times, values);
    }
    List<Period> tenors =
        Arrays.stream(times)
            .mapToObj(
                years ->
                    Math.abs(12 * years - Math.rint(12 * years)) < 1e-9
                        ? Period.ofMonths((int) Math.round(12 * years))
                        : Period.ofDays((int) Math.round(365 * years)))
            .toList();
    return form == CreditCurve.Form.UPFRONT
        ? CreditCurve.ofUpfronts(tenors, values, couponBp)
        : CreditCurve.ofParSpreads(tenors, values);
  }
}
