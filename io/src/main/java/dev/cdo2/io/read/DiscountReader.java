package dev.cdo2.io.read;

import dev.cdo2.calendar.CdsDates;
import dev.cdo2.input.Checks;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Tables;
import dev.cdo2.market.DiscountCurve;
import java.time.LocalDate;
import java.time.Period;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Reads {@code market.discount}: zero rates in place, or a table of OIS rates, zero rates or
 * discount factors.
 */
final class DiscountReader {
  /** A bare rate beyond this was written in percent. */
  private static final double HIGHEST_BARE_RATE = 0.25;

  private record Point(Row row, Period tenor, double years) {}

  private DiscountReader() {}

  static DiscountCurve read(Json json, Optional<LocalDate> today, Findings findings) {
    if (json.isObject() && json.find("file").isEmpty()) {
      json.only("times", "zeroRates", "file");
      double[] times = json.get("times").numbers();
      double[] rates = json.get("zeroRates").numbers();
      return json.check(() -> DiscountCurve.ofZeroRates(times, rates));
    }
    Table table = Tables.open(json);
    OptionalInt factor = table.find("discountFactor", "df", "discount");
    OptionalInt zero = factor.isPresent() ? OptionalInt.empty() : table.find("zeroRate", "zero");
    boolean swaps = factor.isEmpty() && zero.isEmpty();
    int column =
        swaps
            ? table.require(
                "rate", "mid", "mid yield", "mid rate", "yield", "ois", "ois rate", "swap rate")
            : factor.orElseGet(zero::getAsInt);
    List<Point> points = points(table, column, swaps, today);
    table.finish(findings, List.of("tenor", "date", "years", "rate", "zeroRate", "discountFactor"));
    double[] values =
        points.stream()
            .mapToDouble(
                point ->
                    factor.isPresent()
                        ? zeroRate(table, point, column)
                        : rate(table, point.row, column))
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
      Table table, int value, boolean swaps, Optional<LocalDate> today) {
    OptionalInt date = swaps ? OptionalInt.empty() : table.find("date", "maturity date");
    OptionalInt years =
        swaps || date.isPresent() ? OptionalInt.empty() : table.find("years", "time");
    int column =
        date.orElseGet(() -> years.orElseGet(() -> table.require("tenor", "term", "maturity")));
    return table.rows().stream()
        .filter(row -> !table.isGap(row, value))
        .map(
            row -> {
              if (years.isPresent()) {
                return new Point(row, Period.ZERO, table.number(row, column));
              }
              return table
                  .at(row, column)
                  .check(
                      () -> {
                        if (date.isPresent()) {
                          return new Point(
                              row,
                              Period.ZERO,
                              CdsDates.years(needed(today), Tenors.date(row.cell(column))));
                        }
                        Period tenor = Tenors.parse(row.cell(column));
                        return new Point(
                            row,
                            tenor,
                            today
                                .map(start -> CdsDates.years(start, start.plus(tenor)))
                                .orElse(Tenors.years(tenor)));
                      });
            })
        .filter(point -> point.years != 0)
        .sorted(Comparator.comparingDouble(Point::years))
        .toList();
  }

  private static double zeroRate(Table table, Point point, int column) {
    return -Math.log(
            table.number(
                point.row,
                column,
                factor ->
                    Checks.between("a discount factor", factor, 1e-9, 3, "write 97% as 0.97")))
        / point.years;
  }

  private static double rate(Table table, Row row, int column) {
    double rate = table.number(row, column);
    if (Math.abs(rate) > HIGHEST_BARE_RATE && !table.isPercent(row, column)) {
      throw table
          .at(row, column)
          .error(
              "a bare rate is a fraction, and "
                  + Checks.show(rate)
                  + " looks like percent; add % to the title, or "
                  + Table.howToMap("rate %"));
    }
    return rate;
  }
}
