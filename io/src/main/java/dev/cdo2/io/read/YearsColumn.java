package dev.cdo2.io.read;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.text.Place;
import java.time.LocalDate;
import java.util.Optional;

/** A column of times, each a date, a tenor or a number of years. */
final class YearsColumn {
  /** A larger number is a workbook's date. */
  private static final double MOST_YEARS = 100;

  private final Table table;
  private final int column;
  private final Optional<LocalDate> today;
  private final DateColumn dates;

  YearsColumn(Table table, int column, Optional<LocalDate> today) {
    this.table = table;
    this.column = column;
    this.today = today;
    dates = new DateColumn(table, column);
  }

  /** In years from today; not positive for a date that has passed. */
  double years(Row row) {
    Place place = table.at(row, column);
    if (isYears(row)) {
      return table.number(row, column);
    }
    if (Tenors.isTenor(row.cell(column))) {
      return place.check(() -> Tenors.years(Tenors.parse(row.cell(column))));
    }
    if (dates.meanings(row).isEmpty()) {
      throw place.error(
          "\""
              + row.cell(column)
              + "\" is not a time; write a date such as 2031-12-20, or years such as 4.5");
    }
    return years(place, dates.date(row), today);
  }

  /** The day from which a cell's years count, if it is a date. */
  Optional<LocalDate> asOf(Row row) {
    return today.filter(
        _ -> !row.isGap(column) && !isYears(row) && !Tenors.isTenor(row.cell(column)));
  }

  private boolean isYears(Row row) {
    return row.isNumber(column) && Math.abs(table.number(row, column)) <= MOST_YEARS;
  }

  static double years(Place place, LocalDate date, Optional<LocalDate> today) {
    return CdsDates.years(
        today.orElseThrow(
            () ->
                place.error(
                    "a date needs market.valuationDate; add it, or give the time in years")),
        date);
  }
}
