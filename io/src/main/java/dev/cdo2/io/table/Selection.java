package dev.cdo2.io.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The option {@code where}, which picks a table's rows, and the advice to use it. */
public final class Selection {
  private Selection() {}

  /** Keeps the rows that have one of some values under a title. */
  static void apply(Table table, String title, List<String> values) {
    int column = table.exactly(title);
    Predicate<Row> wanted =
        row -> values.stream().anyMatch(value -> isSame(value, row.cell(column)));
    if (table.rows().stream().noneMatch(wanted)) {
      throw table.error(
          "no row that is left has "
              + String.join(" or ", values)
              + " in column "
              + table.describe(column)
              + "; in \"where\", use one of "
              + Findings.some(
                  table.rows().stream().map(row -> row.cell(column)).distinct().toList()));
    }
    // A damaged row may be a wanted one whose cells have slipped.
    table.keep(table.rows().stream().filter(wanted.or(table.damaged::containsKey)).toList());
    table.selected.set(column);
  }

  private static boolean isSame(String wanted, String cell) {
    return wanted.equalsIgnoreCase(cell)
        || (wanted.matches("\\d+") && cell.matches(wanted + "[.,]0+"));
  }

  /** What tells two rows apart, for a message about a key that is repeated. */
  public static String advice(Table table, Row first, Row second) {
    List<Integer> differing =
        IntStream.range(0, table.given.size())
            .filter(
                c -> !table.title(c).isEmpty() && !first.cell(c).equalsIgnoreCase(second.cell(c)))
            .boxed()
            .toList();
    String found =
        differing.isEmpty() ? "" : "the rows differ in " + table.titles(differing) + ", so ";
    return found
        + differing.stream()
            .filter(c -> !table.isRead(c) && !first.isAmount(c) && !first.isGap(c))
            .findFirst()
            .map(
                c ->
                    "choose among them by giving the table as {\"file\": ..., \"where\": {\""
                        + table.given.get(c)
                        + "\": \""
                        + first.cell(c)
                        + "\"}}")
            .orElse("keep one");
  }
}
