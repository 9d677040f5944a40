package dev.cdo2.io.read;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.TextFiles;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.trade.Strike;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Reads base correlations from a table with a row for each detachment point, and perhaps a maturity
 * in each row or a column for each tenor.
 */
final class BaseCorrelationTable {
  private static final List<String> CORRELATION =
      List.of("correlation", "base correlation", "base corr", "corr", "rho");
  private static final TableKind KIND =
      new TableKind(
          List.of(Titles.among(Titles.DETACH), Titles.among(CORRELATION).or(Tenors::isTenor)));
  private static final List<String> KEYS_OF_A_POINT = List.of("detach", "correlation", "years");

  private BaseCorrelationTable() {}

  /** As opposed to a list of points, in place or in a calibration's file. */
  static boolean is(Json source) {
    if (source.isArray()) {
      return source.items().stream()
          .anyMatch(
              item -> item.isObject() && !KEYS_OF_A_POINT.containsAll(item.members().keySet()));
    }
    if (!source.isText() || source.text().toLowerCase(Locale.ROOT).endsWith(".json")) {
      return source.isObject();
    }
    byte[] bytes = TextFiles.bytes(source.asPath());
    return !new String(bytes, 0, Math.min(256, bytes.length), StandardCharsets.ISO_8859_1)
        .matches("(?s)[\\s\\x00\\x80-\\xFF]*\\{.*");
  }

  static void read(
      Json source, Optional<LocalDate> today, BaseCorrelation.Builder skew, Findings findings) {
    Table table = Tables.open(source, KIND, "interpolation");
    int detach = table.require(Titles.DETACH);
    table.titled(Titles.ATTACH).forEach(table::pass);
    List<Integer> byTenor =
        table.titled(CORRELATION).isEmpty()
            ? table.free().stream()
                .filter(c -> Tenors.isTenor(table.title(c)))
                .map(table::take)
                .toList()
            : List.of();
    List<Integer> columns = byTenor.isEmpty() ? List.of(table.require(CORRELATION)) : byTenor;
    OptionalInt maturity = byTenor.isEmpty() ? table.findMaturity() : OptionalInt.empty();
    History.select(
        table,
        today,
        IntStream.concat(IntStream.of(detach), maturity.stream()).boxed().toList(),
        findings);
    Numbers strikes = Numbers.of(table, Quantity.STRIKE, OptionalInt.of(detach), findings);
    Numbers correlations = Numbers.of(table, Quantity.CORRELATION, columns, _ -> true, findings);
    table.finish(findings, KEYS_OF_A_POINT);
    for (Row row : table.rows()) {
      table.checkWhole(row);
      Strike strike =
          Strike.percent(
              Math.rint(
                      1e12
                          * strikes.get(
                              row,
                              detach,
                              share ->
                                  Checks.between(
                                      "a detachment point", share, 0, 1, "write 3% as 3% or 0.03")))
                  / 1e10);
      for (int column : columns) {
        if (row.isGap(column)) {
          findings.warn(
              Warning.POINT_MISSING,
              table.at(row, column).where()
                  + ": there is no value, so the curve is drawn without this point");
          continue;
        }
        double correlation = correlations.get(row, column, Checks::correlation);
        Optional<Double> years =
            !byTenor.isEmpty()
                ? Optional.of(table.check(() -> years(table.title(column), today)))
                : maturity.stream()
                    .mapToObj(c -> years(table, row, table.maturityOf(row, c), today))
                    .findFirst();
        row.check(
            () ->
                years.isPresent()
                    ? skew.point(strike, correlation, years.get())
                    : skew.point(strike, correlation));
      }
    }
  }

  private static double years(Table table, Row row, int column, Optional<LocalDate> today) {
    DateColumn dates = new DateColumn(table, column);
    if (dates.meanings(row).isEmpty()) {
      return row.isNumber(column)
          ? table.number(row, column)
          : table.at(row, column).check(() -> years(row.cell(column), today));
    }
    return CdsDates.years(
        today.orElseThrow(() -> table.error("maturity dates need market.valuationDate; add it")),
        dates.date(row));
  }

  /** To the maturity of an index of that tenor. */
  private static double years(String tenor, Optional<LocalDate> today) {
    return today
        .map(day -> CdsDates.years(day, CdsRoll.SEMIANNUAL.maturity(day, Tenors.parse(tenor))))
        .orElseGet(() -> Tenors.years(Tenors.parse(tenor)));
  }
}
