package dev.cdo2.io.table;

import dev.cdo2.io.text.Dates;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A column of dates, whose order of day and month the user gives or any of its cells settles. */
public final class DateColumn {
  private static final String REMEDY =
      "say which by giving the table as {\"file\": ..., \"dateOrder\": \"day-first\"}, or with \"month-first\"";

  private final Table table;
  private final int column;
  private final Set<Dates.Order> orders;
  private final Map<String, List<LocalDate>> known = new HashMap<>();

  public DateColumn(Table table, int column) {
    this.table = table;
    this.column = column;
    orders = table.dateOrders(table.rows().stream().map(row -> row.cell(column)));
  }

  /** The dates that a row's cell can be: none, one or two. */
  public List<LocalDate> meanings(Row row) {
    return known.computeIfAbsent(row.cell(column), text -> Dates.meanings(text, orders));
  }

  /** The one date that a row's cell can be, or a refusal. */
  public LocalDate date(Row row) {
    return meanings(row).size() == 1
        ? meanings(row).getFirst()
        : table.at(row, column).check(() -> Dates.parse(row.cell(column), orders, REMEDY));
  }

  /** Whether a row's date is after a day. It may have two meanings, if they agree on that. */
  public boolean isAfter(Row row, LocalDate day) {
    List<Boolean> answers =
        meanings(row).stream().map(date -> date.isAfter(day)).distinct().toList();
    return answers.size() == 1 ? answers.getFirst() : date(row).isAfter(day);
  }
}
