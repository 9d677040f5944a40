package dev.cdo2.io.table;

import dev.cdo2.internal.input.Warning;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Takes the valuation date's rows from a table that holds several days. */
public final class History {
  private History() {}

  /**
   * A table is a history if it has a column of dates and the same key on two of them. Otherwise
   * each date only says when its row was last changed, and every row is kept.
   *
   * @param keys the columns that tell one day's rows apart
   */
  public static void select(
      Table table, Optional<LocalDate> today, List<Integer> keys, Findings findings) {
    List<Integer> dated = table.titled(Titles.AS_OF);
    Function<Row, List<String>> key =
        row -> keys.stream().map(c -> row.cell(c).toLowerCase(Locale.ROOT)).toList();
    List<Row> rows =
        table.rows().stream().filter(row -> !row.cell(keys.getFirst()).isEmpty()).toList();
    if (dated.isEmpty()) {
      return;
    }
    boolean repeats = rows.stream().map(key).distinct().count() < rows.size();
    int column = repeats ? table.require(Titles.AS_OF) : table.take(dated.getFirst());
    DateColumn dates = new DateColumn(table, column);
    if (!repeats) {
      today.ifPresent(day -> warnOfOtherDays(table, column, dates, day, findings));
      return;
    }
    LocalDate day =
        today.orElseThrow(
            () ->
                table.error(
                    "it has rows for several dates; add market.valuationDate to choose among them"));
    List<Row> todays = rows.stream().filter(row -> isOn(dates, row, day)).toList();
    if (todays.isEmpty()) {
      List<LocalDate> all = rows.stream().map(dates::date).distinct().sorted().toList();
      throw table.error(
          "column \""
              + table.title(column)
              + "\" has no row for the valuation date, "
              + day
              + "; add that day's rows, or value on a date from "
              + all.getFirst()
              + " to "
              + all.getLast()
              + " that it has");
    }
    Set<List<String>> kept = todays.stream().map(key).collect(Collectors.toSet());
    List<String> absent =
        rows.stream()
            .filter(row -> !kept.contains(key.apply(row)))
            .map(row -> row.cell(keys.getFirst()))
            .distinct()
            .toList();
    if (!absent.isEmpty()) {
      findings.warn(
          Warning.DATE_IN_DOUBT,
          table.where()
              + ": other dates have rows for "
              + Findings.some(absent)
              + ", but "
              + day
              + " has none; check that the day is whole");
    }
    findings.note(table.where() + ": took the " + todays.size() + " rows of " + day);
    table.keep(todays);
  }

  private static boolean isOn(DateColumn dates, Row row, LocalDate day) {
    return (dates.meanings(row).isEmpty() || dates.meanings(row).contains(day))
        && dates.date(row).equals(day);
  }

  private static void warnOfOtherDays(
      Table table, int column, DateColumn dates, LocalDate day, Findings findings) {
    table.rows().stream()
        .filter(row -> !dates.meanings(row).isEmpty() && !dates.meanings(row).contains(day))
        .findFirst()
        .ifPresent(
            row ->
                findings.warn(
                    Warning.DATE_IN_DOUBT,
                    table.at(row, column).where()
                        + ": "
                        + row.cell(column)
                        + " is not the valuation date, "
                        + day
                        + "; every row is used, so check that none is stale"));
  }
}
