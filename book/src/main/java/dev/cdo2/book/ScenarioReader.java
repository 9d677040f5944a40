package dev.cdo2.book;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Spelling;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * Reads a table of scenarios. A row moves one name, or every name if it has none, and a scenario's
 * rows add up.
 */
public final class ScenarioReader {
  private static final List<String> TITLES =
      List.of(
          "scenario",
          "name",
          "spreadBp",
          "spreadPercent",
          "recovery",
          "correlation",
          "rateBp",
          "default");

  private final BookFile book;
  private final Table table;
  private final int id;
  private final OptionalInt name;
  private final OptionalInt spreadBp;
  private final OptionalInt spreadPercent;
  private final OptionalInt recovery;
  private final OptionalInt correlation;
  private final OptionalInt rateBp;
  private final OptionalInt defaults;
  private final Map<String, Integer> positions = new HashMap<>();

  private ScenarioReader(BookFile book, Table table) {
    this.book = book;
    this.table = table;
    id = table.require("scenario", "id");
    name = table.find("name", "ticker", "company", "issuer");
    spreadBp = table.find("spreadBp");
    spreadPercent = table.find("spreadPercent");
    recovery = table.find("recovery");
    correlation = table.find("correlation");
    rateBp = table.find("rateBp", "ratesBp");
    defaults = table.find("default", "defaulted");
    book.market.credits().forEach(credit -> positions.put(credit.name(), positions.size()));
  }

  /** The scenarios, in the order of their first rows. */
  public static List<Scenario> read(BookFile book, Table table, Findings findings) {
    ScenarioReader reader = new ScenarioReader(book, table);
    // A shock under a misspelt title must not pass for no shock.
    for (int column : table.free()) {
      if (table.rows().stream()
          .anyMatch(
              row -> table.isNumber(row, column) || row.cell(column).equalsIgnoreCase("yes"))) {
        throw table.error(
            "column \""
                + table.title(column)
                + "\" is not a shock; "
                + Spelling.suggest(table.title(column), TITLES));
      }
    }
    table.finish(findings, TITLES);
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    table
        .rows()
        .forEach(
            row ->
                reader.add(
                    row,
                    scenarios.computeIfAbsent(
                        table
                            .at(row, reader.id)
                            .check(() -> Checks.label("scenario", row.cell(reader.id))),
                        Scenario::new)));
    return List.copyOf(scenarios.values());
  }

  private void add(Row row, Scenario scenario) {
    Move move =
        new Move(
            1 + number(row, spreadPercent, 100, -100, 1e5, "write +10% as 10") / 100,
            number(row, spreadBp, 1e4, -1e5, 1e5, "give basis points"),
            number(row, recovery, 1, -1, 1, "write 10 points as 0.1"),
            defaults.isPresent() && table.isYes(row, defaults.getAsInt()));
    double correlationMove = number(row, correlation, 1, -1, 1, "write 10 points as 0.1");
    double rateMove = number(row, rateBp, 1e4, -5000, 5000, "give basis points");
    if (!table.has(row, name) || row.cell(name.getAsInt()).equals("*")) {
      if (move.defaults()) {
        throw row.error("a default has no name; give one");
      }
      scenario.everyName = scenario.everyName.and(move);
      scenario.correlation += correlationMove;
      scenario.rateBp += rateMove;
    } else if (correlationMove != 0 || rateMove != 0) {
      throw row.error(
          "correlation and rates move for the whole market; put them in a row of this scenario that has no name");
    } else {
      scenario.byName.merge(
          Objects.requireNonNull(
              positions.get(
                  book.names.resolve(row.cell(name.getAsInt()), table.at(row, name.getAsInt())))),
          move,
          Move::and);
    }
  }

  private double number(
      Row row, OptionalInt column, double whole, double least, double most, String remedy) {
    if (!table.has(row, column)) {
      return 0;
    }
    double value = table.inUnit(row, column.getAsInt(), whole);
    return table
        .at(row, column.getAsInt())
        .check(() -> Checks.between("the move", value, least, most, remedy));
  }
}
