package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.market.Market;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;

/** Reads an index's levels from a table with a row for each maturity. */
final class IndexTable {
  private static final List<String> MATURITY =
      List.of("tenor", "maturity", "maturity date", "term");
  private static final List<String> SPREAD = List.of("spreadBp", "spread");
  private static final TableKind KIND =
      new TableKind(
          List.of(Titles.among(MATURITY), Titles.among(SPREAD).or(Titles.among(List.of("price")))));

  private IndexTable() {}

  static List<IndexQuote> read(Json source, Market market, Findings findings) {
    Table table = Tables.open(source, KIND, "pool");
    int maturity = table.require(MATURITY);
    OptionalInt spread = table.find(SPREAD);
    OptionalInt price = table.find("price");
    OptionalInt coupon = table.find("couponBp", "coupon");
    OptionalInt recovery = table.find("recovery");
    History.select(table, market.valuationDate(), List.of(maturity), findings);
    table.finish(findings, List.of("spreadBp", "price", "couponBp", "recovery"));
    DateColumn dates = new DateColumn(table, maturity);
    return table.rows().stream()
        .map(
            row -> {
              table.checkWhole(row);
              return new IndexQuote(
                  row,
                  dates.meanings(row).isEmpty()
                      ? table
                          .at(row, maturity)
                          .check(
                              () ->
                                  ScheduleReader.maturity(
                                      row.cell(maturity), market.valuationDate(), market.roll()))
                      : dates.date(row),
                  cell(table, row, spread, 1e4, Curves::spread),
                  cell(table, row, price, 100, IndexQuote::checkedPrice),
                  cell(table, row, coupon, 1e4, Curves::spread),
                  cell(table, row, recovery, 1, Checks::recovery));
            })
        .toList();
  }

  /** In a unit of which so many make a whole. */
  private static Optional<Double> cell(
      Table table, Row row, OptionalInt column, double whole, DoubleUnaryOperator check) {
    if (!table.has(row, column)) {
      return Optional.empty();
    }
    double value = table.inUnit(row, column.getAsInt(), whole);
    return Optional.of(table.at(row, column.getAsInt()).check(() -> check.applyAsDouble(value)));
  }
}
