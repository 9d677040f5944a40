package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TimeSpan;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;

/**
 * A column of loans' maturities. Its bare numbers are in the unit that the option {@code units}
 * gives, or else its title; and otherwise in years, unless they look like months.
 */
final class Maturities {
  /**
   * Whole numbers around more than this many may be months, and so may any around more than the
   * next.
   */
  private static final double USUAL_YEARS = 10;

  private static final double BELIEVABLE_YEARS = 40;

  /** A larger number is a workbook's date. */
  private static final double MOST_NUMBER = 20_000;

  private final Table table;
  private final int column;
  private final YearsColumn times;
  private final double perYear;
  private final boolean stated;

  Maturities(Table table, int column, Optional<LocalDate> today) {
    this.table = table;
    this.column = column;
    times = new YearsColumn(table, column, today);
    Optional<TimeSpan> unit =
        table
            .timeUnit(column)
            .or(() -> TimeSpan.of(Role.words(table.title(column))))
            .or(() -> TimeSpan.of(Role.words(table.titleInFile(column))));
    stated = unit.isPresent();
    perYear = unit.orElse(TimeSpan.YEARS).perYear;
  }

  private boolean isBare(Row row) {
    return row.isNumber(column) && Math.abs(table.number(row, column)) < MOST_NUMBER;
  }

  /** Refuses numbers that have no unit, and could well be months. */
  void judge() {
    double[] bare =
        table.rows().stream()
            .filter(row -> new Findings().read(() -> isBare(row)).orElse(false))
            .mapToDouble(row -> table.number(row, column))
            .sorted()
            .toArray();
    if (stated || bare.length == 0) {
      return;
    }
    double median = bare[bare.length / 2];
    boolean whole = Arrays.stream(bare).allMatch(number -> number == Math.rint(number));
    if (median >= 2000 && whole && bare[bare.length - 1] < 2200) {
      throw table.error(
          "column "
              + table.describe(column)
              + " has years of the calendar, and no days; write dates such as 2031-12-20, or the years that are left");
    }
    boolean isTerm = Role.words(table.titleInFile(column)).matches(".*\\b(term|tenor)\\b.*");
    if (median > BELIEVABLE_YEARS
        || (whole
            && (isTerm || median > USUAL_YEARS || bare[bare.length - 1] > BELIEVABLE_YEARS))) {
      String likeliest =
          median > 480
              ? "days"
              : median > USUAL_YEARS || bare[bare.length - 1] > BELIEVABLE_YEARS
                  ? "months"
                  : "years";
      throw table.error(
          "column "
              + table.describe(column)
              + " has numbers around "
              + Checks.show(median)
              + " and no unit; if they are "
              + likeliest
              + ", "
              + table.howToGiveUnit(column, likeliest)
              + ", and otherwise the same with \"years\", \"months\" or \"days\"");
    }
  }

  Optional<LocalDate> asOf(Row row) {
    return isBare(row) ? Optional.empty() : times.asOf(row);
  }

  /** In years from today; infinite for an empty cell. */
  double years(Row row) {
    if (row.cell(column).isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    if (row.isGap(column)) {
      throw table
          .at(row, column)
          .error(
              "\""
                  + row.cell(column)
                  + "\" gives no maturity; write the loan's, or one past the trade's if it outlasts that");
    }
    return isBare(row) ? table.number(row, column) / perYear : times.years(row);
  }
}
