package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Reshaping;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Opens a table of names in any of its layouts: a row for each name, a row for each name and tenor,
 * or a column for each name.
 */
final class NameLayouts {
  static final List<String> RECOVERY = List.of("recovery", "recovery rate", "rr", "rec");

  private static final TableKind KIND =
      new TableKind(
          List.of(Titles.among(Titles.NAME), CurveTitles::isCurve),
          Titles.among(RECOVERY),
          false,
          List.of(
              new TableKind(
                  List.of(
                      Titles.among(Titles.NAME), Titles.among(Titles.TENOR), CurveTitles::isQuote)),
              new TableKind(
                  List.of(
                      Titles.among(Titles.TENOR),
                      title ->
                          !title.isEmpty()
                              && !Titles.among(Titles.TENOR)
                                  .or(DiscountReader::isValue)
                                  .test(title)))));

  private NameLayouts() {}

  /** With a row for each name. One that was reshaped has the valuation date's rows alone. */
  static Table open(Json source, Optional<LocalDate> today, Findings findings) {
    Table table = Tables.open(source, KIND, "recovery");
    if (table.titled(Titles.TENOR).isEmpty()
        || table.free().stream().map(table::title).anyMatch(CurveTitles::isCurve)) {
      return table;
    }
    boolean named = !table.titled(Titles.NAME).isEmpty();
    List<Integer> quotes =
        table.free().stream().filter(c -> CurveTitles.isQuote(table.title(c))).toList();
    if (named == quotes.isEmpty()) {
      // The reader will say which title is missing.
      return table;
    }
    OptionalInt found = table.findMaturity();
    int tenor = found.orElseGet(() -> table.require(Titles.TENOR));
    if (!named) {
      History.select(table, today, List.of(tenor), findings);
      return Reshaping.turn(table, "name", row -> label(table, row, tenor));
    }
    int name = table.require(Titles.NAME);
    quotes.forEach(table::take);
    History.select(table, today, List.of(name, tenor), findings);
    return Reshaping.spread(
        table,
        name,
        row -> {
          String label = label(table, row, tenor).toUpperCase(Locale.ROOT);
          if (!CurveTitles.isCurve(label) && !quotes.stream().allMatch(c -> table.isGap(row, c))) {
            throw table
                .at(row, tenor)
                .error(
                    "\""
                        + label
                        + "\" is neither a tenor nor a date; write one such as 6M, 5Y or 2031-12-20");
          }
          return label;
        },
        quotes);
  }

  /** A bare number is years. */
  private static String label(Table table, Row row, int column) {
    String cell = row.cell(table.maturityOf(row, column));
    return cell.matches("\\d{1,2}([.,]\\d+)?") ? cell + "Y" : cell;
  }
}
