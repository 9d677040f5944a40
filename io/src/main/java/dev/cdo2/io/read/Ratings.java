package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Reads {@code market.ratings}, a curve for each rating, and gives a table of names those of its
 * rows.
 */
final class Ratings {
  private final Map<String, CreditCurve> curves = new LinkedHashMap<>();
  private final String where;
  private final Table names;
  private final int column;

  Ratings(Json source, Table names, Market conventions, Findings findings) {
    this.names = names;
    column =
        names.take(Role.RATING.find(names, true).orElseGet(() -> names.require(Role.RATING.title)));
    Table table =
        Tables.open(
            source,
            new TableKind(
                List.of(
                    Role.RATING::isTitle,
                    title -> Role.PD.isTitle(title) || CurveTitles.isCurve(title))));
    where = table.where();
    int rating =
        table.take(Role.RATING.find(table, true).orElseGet(() -> table.require(Role.RATING.title)));
    History.select(table, conventions.valuationDate(), List.of(rating), findings);
    Tape.settleProbabilities(table, true, findings);
    CurveColumns columns = new CurveColumns(table, conventions, Optional.empty(), findings);
    table.finish(findings, List.of("rating", "hazard", "pd_1y"));
    for (Row row : table.rows()) {
      table.checkWhole(row);
      if (row.isGap(rating) || curves.put(key(row.cell(rating)), columns.read(row)) != null) {
        throw table
            .at(row, rating)
            .error(
                "rating \""
                    + row.cell(rating)
                    + "\" is empty or repeated; give each rating one row");
      }
    }
  }

  /** A sign is part of a rating, however it is typed. */
  private static String key(String rating) {
    return rating.toUpperCase(Locale.ROOT).replaceAll("[\\p{Pd}−]", "-").replace(" ", "");
  }

  /** Empty if the row has no rating. */
  Optional<CreditCurve> of(Row row) {
    if (row.isGap(column)) {
      return Optional.empty();
    }
    return Optional.of(
        Optional.ofNullable(curves.get(key(row.cell(column))))
            .orElseThrow(
                () ->
                    names
                        .at(row, column)
                        .error(
                            "rating \""
                                + row.cell(column)
                                + "\" has no curve in "
                                + where
                                + "; add a row for it there, beside "
                                + Findings.some(List.copyOf(curves.keySet())))));
  }
}
