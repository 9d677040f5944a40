package dev.cdo2.io.table;

import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import java.util.List;
import java.util.stream.Stream;

/** Says what a reader has left unread of a table. */
final class Leftovers {
  private Leftovers() {}

  static void report(Table table, Findings findings, List<String> known) {
    List<Integer> left = Stream.concat(table.free().stream(), table.untitled().stream()).toList();
    for (int column : table.inline ? left : List.<Integer>of()) {
      String key = table.title(column);
      if (known.stream().anyMatch(title -> Spelling.isMisspelt(key, title))) {
        throw table.error("unknown key \"" + key + "\"; " + Spelling.suggest(key, known));
      }
    }
    for (String key : table.units.keySet()) {
      if (!table.unitsUsed.contains(key) && table.given.stream().noneMatch(key::equalsIgnoreCase)) {
        throw table.error(
            "\"units\" names \""
                + key
                + "\", which is no column; "
                + Spelling.suggest(key, table.given.stream().distinct().toList()));
      }
    }
    table.dropEmptyRows();
    findings.note(
        table.where()
            + ": "
            + table.rows().size()
            + " rows; read "
            + table.titles(table.used.stream().boxed().toList()));
    if (!left.isEmpty()) {
      findings.warn(Warning.COLUMN_IGNORED, table.where() + ": ignored " + table.titles(left));
    }
    findings.warnings.addAll(table.remarks);
    table.rows().stream()
        .flatMap(
            row ->
                row.rounded().stream()
                    .filter(table.used::get)
                    .sorted()
                    .map(c -> table.at(row, c).where() + " holds " + row.cell(c)))
        .findFirst()
        .ifPresent(
            cell ->
                findings.warn(
                    Warning.HIDDEN_CONTENT,
                    cell
                        + ", which its format does not show in full; every cell is read with all its digits, so a CSV file saved as shown would differ"));
  }
}
