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
    for (String key :
        Stream.concat(
                table.units.keySet().stream(),
                table.spans.keySet().stream().filter(key -> !key.equalsIgnoreCase("maturity")))
            .toList()) {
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
    table.used.stream()
        .filter(c -> hasLostItsPercent(table, c))
        .forEach(
            c ->
                findings.warn(
                    Warning.UNIT_IN_DOUBT,
                    table.where()
                        + ": column \""
                        + table.titleInFile(c)
                        + "\" is read as \""
                        + table.title(c)
                        + "\", which is not in percent; if it is, name it \""
                        + table.title(c)
                        + " %\" in \"columns\""));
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

  private static boolean hasLostItsPercent(Table table, int column) {
    return table.titleInFile(column).contains("%")
        && !table.title(column).contains("%")
        && !table.units.containsKey(table.titleInFile(column))
        && table.rows().stream().noneMatch(row -> row.cell(column).contains("%"));
  }
}
