package dev.cdo2.io.read;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Selection;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.DiscountCurve;
import java.time.LocalDate;
import java.time.Period;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * Reads {@code market.discount}: zero rates in place, or a table of OIS rates, zero rates or
 * discount factors.
 */
final class DiscountReader {

  private static final List<String> FACTOR = List.of("discountFactor", "df", "discount");
  private static final List<String> ZERO = List.of("zeroRate", "zero");
  private static final List<String> RATE =
      List.of(
          "rate",
          "mid",
          "mid yield",
          "mid rate",
          "yield",
          "ois",
          "ois rate",
          "ois mid",
          "swap rate");
  private static final TableKind KIND =
      new TableKind(
          List.of(
              Titles.among(Titles.TENOR).or(Titles.among(List.of("date"))),
              DiscountReader::isValue),
          Titles.among(List.of("discountFactor", "zeroRate", "rate", "ois rate")),
          false);

  private record Point(Row row, Period tenor, double years) {}

  private DiscountReader() {}

  /** Whether a title is that of rates or of discount factors. */
  static boolean isValue(String title) {
    return Titles.among(Stream.of(FACTOR, ZERO, RATE).flatMap(List::stream).toList()).test(title);
  }

  static DiscountCurve read(Json json, Optional<LocalDate> today, Findings findings) {
    if (json.isObject() && json.find("file").isEmpty()) {
      json.only("times", "zeroRates", "file");
      double[] times = json.get("times").numbers();
      double[] rates = json.get("zeroRates").numbers();
      return json.check(() -> DiscountCurve.ofZeroRates(times, rates));
    }
    Table table = Tables.open(json, KIND);
    OptionalInt factor = table.find(FACTOR);
    OptionalInt zero = factor.isPresent() ? OptionalInt.empty() : table.find(ZERO);
    boolean swaps = factor.isEmpty() && zero.isEmpty();
    int column = swaps ? table.require(RATE) : factor.orElseGet(zero::getAsInt);
    List<Point> points = points(table, column, swaps, today, findings);
    Numbers numbers =
        Numbers.of(
            table,
            factor.isPresent() ? Quantity.DISCOUNT_FACTOR : Quantity.RATE,
            OptionalInt.of(column),
            findings);
    table.finish(findings, List.of("tenor", "date", "years", "rate", "zeroRate", "discountFactor"));
    double[] values =
        points.stream()
            .mapToDouble(
                point ->
                    factor.isPresent()
                        ? zeroRate(numbers, point, column)
                        : numbers.get(point.row, column))
            .toArray();
    findings.note(
        table.where()
            + ": \""
            + table.title(column)
            + "\" holds "
            + (swaps
                ? "OIS par rates"
                : factor.isPresent() ? "discount factors" : "continuous zero rates"));
    return table.check(
        () ->
            swaps
                ? DiscountCurve.ofOisRates(
                    needed(today), points.stream().map(Point::tenor).toList(), values)
                : DiscountCurve.ofZeroRates(
                    points.stream().mapToDouble(Point::years).toArray(), values));
  }

  private static LocalDate needed(Optional<LocalDate> today) {
    return today.orElseThrow(
        () -> Checks.invalid("swap rates and dates need market.valuationDate; add it"));
  }

  /** The rows that have a value, in order of time; one for today says nothing and is left out. */
  private static List<Point> points(
      Table table, int value, boolean swaps, Optional<LocalDate> today, Findings findings) {
    int column = timeColumn(table, swaps, today);
    if (!Spelling.key(table.title(column)).equals("date")) {
      History.select(table, today, List.of(column), findings);
    }
    table.dropEmptyRows();
    table.rows().forEach(table::checkWhole);
    findings.warnOfSome(
        Warning.POINT_MISSING,
        table.rows().stream()
            .filter(row -> row.isGap(value))
            .map(
                row ->
                    table.at(row, value).where()
                        + ": there is no value, so the curve is drawn without this point")
            .toList());
    DateColumn dates = new DateColumn(table, column);
    List<Point> points =
        table.rows().stream()
            .filter(row -> !row.isGap(value))
            .map(
                row ->
                    point(table, row, column, swaps ? Optional.empty() : Optional.of(dates), today))
            .filter(point -> point.years != 0)
            .sorted(Comparator.comparingDouble(Point::years))
            .toList();
    for (int i = 1; i < points.size(); i++) {
      if (points.get(i).years == points.get(i - 1).years) {
        throw points
            .get(i)
            .row
            .error(
                "it is for the same time as "
                    + points.get(i - 1).row.where()
                    + "; "
                    + Selection.advice(table, points.get(i - 1).row, points.get(i).row));
      }
    }
    return points;
  }

  /**
   * A column "date" holds the points' dates, unless beside tenors it says when they were quoted.
   */
  private static int timeColumn(Table table, boolean swaps, Optional<LocalDate> today) {
    List<Integer> dated = table.titled(List.of("date"));
    boolean asOf =
        !dated.isEmpty()
            && !table.titled(Titles.TENOR).isEmpty()
            && isAsOf(table, dated.getFirst(), today);
    OptionalInt date =
        swaps
            ? OptionalInt.empty()
            : asOf ? table.find("maturity date") : table.find("date", "maturity date");
    OptionalInt years =
        swaps || date.isPresent()
            ? date
            : hasMaturityDates(table) ? table.find("maturity") : table.find("years", "time");
    // A list of swaps under the title "Date" is still one of tenors.
    return years.orElseGet(
        () ->
            table.titled(Titles.TENOR).isEmpty()
                    && !dated.isEmpty()
                    && Tenors.isTenor(table.rows().getFirst().cell(dated.getFirst()))
                ? table.take(dated.getFirst())
                : table.require("tenor", "term", "maturity"));
  }

  private static boolean hasMaturityDates(Table table) {
    return table.titled(List.of("maturity")).stream()
        .map(column -> new DateColumn(table, column))
        .anyMatch(dates -> table.rows().stream().noneMatch(row -> dates.meanings(row).isEmpty()));
  }

  private static boolean isAsOf(Table table, int column, Optional<LocalDate> today) {
    DateColumn dates = new DateColumn(table, column);
    long distinct = table.rows().stream().map(row -> row.cell(column)).distinct().count();
    return distinct <= table.rows().size() / 2
        || today
            .filter(
                day ->
                    table.rows().stream()
                        .allMatch(row -> dates.meanings(row).stream().noneMatch(day::isBefore)))
            .isPresent();
  }

  private static Point point(
      Table table, Row row, int column, Optional<DateColumn> dates, Optional<LocalDate> today) {
    Place cell = table.at(row, column);
    String title = Spelling.key(table.title(column));
    if (dates.isPresent() && !Tenors.isTenor(row.cell(column))) {
      if (title.matches("years|time")) {
        return new Point(row, Period.ZERO, table.number(row, column));
      }
      if (title.endsWith("date") || !dates.get().meanings(row).isEmpty()) {
        return new Point(
            row,
            Period.ZERO,
            CdsDates.years(cell.check(() -> needed(today)), dates.get().date(row)));
      }
    }
    Period tenor = cell.check(() -> Tenors.parse(row.cell(column)));
    return new Point(
        row,
        tenor,
        today.map(start -> CdsDates.years(start, start.plus(tenor))).orElse(Tenors.years(tenor)));
  }

  private static double zeroRate(Numbers factors, Point point, int column) {
    return -Math.log(
            factors.get(
                point.row,
                column,
                factor ->
                    Checks.between("a discount factor", factor, 1e-9, 3, "write 97% as 0.97")))
        / point.years;
  }
}
