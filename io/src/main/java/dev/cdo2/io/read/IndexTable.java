package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.Market;
import java.util.List;
import java.util.OptionalInt;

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
    Table table = Tables.open(source, KIND, "pool", "name", "constituents");
    int maturity = table.findMaturity().orElseGet(() -> table.require(MATURITY));
    OptionalInt spread = table.find(SPREAD);
    OptionalInt price = table.find("price");
    OptionalInt coupon = table.find("couponBp", "coupon");
    OptionalInt recovery = table.find("recovery");
    History.select(table, market.valuationDate(), List.of(maturity), findings);
    Numbers spreads = Numbers.of(table, Quantity.SPREAD, spread, findings);
    Numbers prices = Numbers.of(table, Quantity.PRICE, price, findings);
    Numbers coupons = Numbers.of(table, Quantity.COUPON, coupon, findings);
    Numbers recoveries = Numbers.of(table, Quantity.RECOVERY, recovery, findings);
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
                                      row.cell(table.maturityOf(row, maturity)),
                                      market.valuationDate(),
                                      CdsRoll.SEMIANNUAL))
                      : dates.date(row),
                  dates.meanings(row).isEmpty(),
                  spreads.find(row, Curves::spread),
                  prices.find(row, Curves::price),
                  coupons.find(row, Curves::spread),
                  recoveries.find(row, Checks::recovery));
            })
        .toList();
  }
}
