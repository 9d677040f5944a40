package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Reshaping;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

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
                                  .test(title))),
              new TableKind(
                  List.of(
                      Tape.NAME,
                      title ->
                          Role.PD.isHintedBy(title)
                              || Role.RATING.isTitle(title)
                              || CurveTitles.isCurve(title),
                      Role.EXPOSURE::isHintedBy)),
              new TableKind(
                  List.of(
                      Tape.NAME,
                      title ->
                          Role.PD.isTitle(title)
                              || Role.RATING.isTitle(title)
                              || CurveTitles.isQuote(title)))));

  /** A clearing house's label for a contract ends in its coupon and its maturity. */
  private static final Pattern CONTRACT =
      Pattern.compile(".+\\.(\\d{1,4})\\.(\\d{4}-\\d\\d-\\d\\d)");

  private NameLayouts() {}

  static Table open(Json source) {
    return Tables.open(source, KIND, "recovery");
  }

  private static Table withContracts(Table table) {
    return table.free().stream()
        .filter(
            c ->
                table.titled(Titles.TENOR).isEmpty()
                    && table.free().stream().map(table::title).noneMatch(CurveTitles::isPoint))
        .filter(c -> CONTRACT.matcher(table.rows().getFirst().cell(c)).matches())
        .findFirst()
        .map(
            c ->
                Reshaping.split(
                    table,
                    c,
                    CONTRACT,
                    table.titled(CurveColumns.COUPON).isEmpty() ? "couponBp" : "",
                    "maturity date"))
        .orElse(table);
  }

  /** With a row for each name. One that was reshaped has the valuation date's rows alone. */
  static Table byName(Table opened, Market conventions, Findings findings) {
    Optional<LocalDate> today = conventions.valuationDate();
    Table table = withContracts(opened);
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
    DateColumn dates = new DateColumn(table, tenor);
    IdentityHashMap<Row, String> labels = new IdentityHashMap<>();
    for (Row row : table.rows()) {
      String label = label(table, row, tenor);
      Place cell = table.at(row, tenor);
      labels.put(
          row,
          label.isEmpty() && quotes.stream().allMatch(c -> row.isGap(c))
              ? ""
              : dates.meanings(row).isEmpty()
                  ? cell.check(() -> Tenors.plain(Tenors.parse(label)))
                  : tenor(cell, dates.date(row), table.title(quotes.getFirst()), conventions));
    }
    return Reshaping.spread(table, name, Labels::fold, row -> labels.getOrDefault(row, ""), quotes);
  }

  private static String tenor(Place cell, LocalDate date, String words, Market conventions) {
    return cell.check(() -> CurveTitles.tenor(date, words, conventions));
  }

  /** A bare number is years. */
  private static String label(Table table, Row row, int column) {
    String cell = row.cell(table.maturityOf(row, column));
    return cell.matches("\\d{1,2}([.,]\\d+)?") ? cell + "Y" : cell;
  }
}
