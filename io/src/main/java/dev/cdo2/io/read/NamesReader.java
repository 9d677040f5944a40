package dev.cdo2.io.read;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Selection;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads {@code market.names}: a row for each name, with its recovery, curve and loadings. */
final class NamesReader {

  private final Table table;
  private final Names names;
  private final int name;
  private final RecoveryColumns recovery;

  /** In a loan tape, the column that weighs an obligor's rows. */
  private final OptionalInt exposure;

  private final BiFunction<Row, Credit, Credit> withLoadings;
  private final CurveColumns columns;
  private final HazardCurves curves;

  /**
   * Opens the table and settles its columns.
   *
   * @param conventions the market's date and rates, against which each curve is tried
   * @param withCorrelation whether a beta column that goes unread deserves a warning
   */
  NamesReader(
      Json market,
      Market conventions,
      Correlation model,
      boolean withCorrelation,
      Names names,
      Findings findings) {
    Json source = market.get("names");
    this.names = names;
    Table opened = NameLayouts.open(source);
    Optional<Table> shared =
        names
            .notionals
            .filter(other -> Tables.areSame(source, other))
            .map(other -> Tables.again(opened, source, other, "recovery"))
            .filter(lent -> Tape.is(lent, true));
    boolean isTape =
        shared.isPresent()
            || (Tape.is(opened, false)
                && (opened.titled(List.of("tenor")).isEmpty()
                    || opened.free().stream().map(opened::title).noneMatch(CurveTitles::isQuote)));
    table = isTape ? shared.orElse(opened) : NameLayouts.byName(opened, conventions, findings);
    name = Tape.name(table, isTape);
    exposure = isTape ? OptionalInt.of(Tape.exposure(table)) : OptionalInt.empty();
    if (isTape) {
      settleTape(market, model, findings);
    }
    History.select(table, conventions.valuationDate(), List.of(name), findings);
    if (table.rows().size() > Limits.NAMES) {
      throw table.error(
          String.format(
              Locale.ROOT,
              "%,d names are past the limit of %,d; use fewer",
              table.rows().size(),
              Limits.NAMES));
    }
    Optional<Json> own = source.isObject() ? source.find("recovery") : Optional.empty();
    if (own.isPresent() && market.find("recovery").isPresent()) {
      throw own.get().error("market.recovery is given too; keep one");
    }
    recovery = new RecoveryColumns(table, own.or(() -> market.find("recovery")), findings);
    // Swaps need no correlation, and an index may have its own.
    boolean hasNone = model instanceof Correlation.Betas && table.titled(List.of("beta")).isEmpty();
    withLoadings =
        hasNone
            ? (_, credit) -> credit
            : CorrelationReader.columns(model, table, withCorrelation ? findings : new Findings());

    keep(List.of("qualifier", "simm qualifier", "crif qualifier"), names.qualifiers);
    keep(List.of("bucket", "simm bucket", "crif bucket"), names.buckets);
    // The same table may say which names each index holds.
    market
        .find("indices")
        .ifPresent(
            indices ->
                table
                    .titled(
                        Stream.concat(
                                Stream.of("index", "weight", "prior weight", "original weight"),
                                IndicesReader.labels(indices))
                            .toList())
                    .forEach(table::pass));
    columns =
        new CurveColumns(
            table,
            conventions,
            market
                .find("ratings")
                .map(ratings -> new Ratings(ratings, table, conventions, findings)),
            findings);
    if (isTape) {
      Tape.leaveTerms(table);
    }
    table.finish(
        findings,
        List.of("name", "recovery", "beta", "hazard", "pd_5y", "5Y", "defaulted", "sector"));
    curves = new HazardCurves(conventions);
  }

  private void settleTape(Json market, Correlation model, Findings findings) {
    names.tape = Optional.of(Map.entry(market.get("names"), table));
    names.unreadTape =
        Optional.of(
            table.where()
                + ": "
                + table.describe(exposure.getAsInt())
                + " gives the loans' sizes, and the trade has no notionals; give the file as trade.notionals too, or put that column in \"ignore\" to hold 1 of every name");
    table.pass(exposure.getAsInt());
    table.allowAnyQuantity();
    Role.MATURITY.filledBy(table).forEach(table::pass);
    Tape.settleProbabilities(
        table, market.find("ratings").isEmpty() && Role.RATING.filledBy(table).isEmpty(), findings);
    Tape.settle(table, Role.DEFAULT, true);
    if (model instanceof Correlation.Sectors) {
      Tape.settle(table, Role.SECTOR, true);
    }
  }

  /** Keeps a column as text, which only a risk file reads. */
  private void keep(List<String> titles, Map<String, String> byName) {
    for (int column : table.titled(titles)) {
      table.pass(column);
      table.rows().stream()
          .filter(row -> !row.isGap(column))
          .forEach(row -> byName.putIfAbsent(row.cell(name), row.cell(column)));
    }
  }

  /** The names whose rows are sound. The others are marked as broken. */
  List<Credit> read(Findings findings) {
    List<Credit> credits = new ArrayList<>();
    for (List<Row> loans : byObligor()) {
      Row row = loans.getFirst();
      String label = row.cell(name);
      try {
        if (exposure.isPresent() && !label.isEmpty() && row.isNoData(name)) {
          throw table
              .at(row, name)
              .error("\"" + label + "\" is no obligor; write who owes the loan");
        }
        names
            .labels
            .add(label, row)
            .filter(_ -> !label.isEmpty())
            .ifPresent(
                first -> {
                  throw table
                      .at(row, name)
                      .error(
                          "name \""
                              + label
                              + "\" is repeated from "
                              + first.where()
                              + "; "
                              + Selection.advice(table, (Row) first, row)
                              + ", or add a column \"date\" if the rows are for different days");
                });
        credits.add(credit(row, loans.size() == 1 ? recovery.read(whole(row)) : recoveryOf(loans)));
        if (row.isLikeSummary() && row.equals(table.rows().getLast())) {
          findings.warn(
              Warning.ROW_IN_DOUBT,
              row.where()
                  + ": \""
                  + label
                  + "\" is read as a name, since its figures do not sum up those above; remove the row if it is none");
        }
      } catch (InvalidInputException e) {
        names.markBroken(label.isEmpty() ? row.where() : label, e.getMessage());
      }
    }
    names.labels.warnOfLookalikes(findings);
    return credits.stream().filter(credit -> !names.isBroken(credit.name())).toList();
  }

  /** A row that names no obligor stands alone. */
  private Collection<List<Row>> byObligor() {
    return exposure.isEmpty()
        ? table.rows().stream().map(List::of).toList()
        : table.rows().stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.cell(name).isBlank() ? row : Labels.fold(row.cell(name)),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values();
  }

  private Row whole(Row row) {
    table.checkWhole(row);
    return row;
  }

  /** That of an obligor's loans together, which must agree on all else. */
  private double recoveryOf(List<Row> loans) {
    Row first = loans.getFirst();
    double owed = 0;
    double recovered = 0;
    for (Row row : loans) {
      for (int column = 0; column < row.cells().size(); column++) {
        if (table.isRead(column)
            && column != name
            && !recovery.holds(column)
            && !isSame(first, whole(row), column)) {
          throw table
              .at(row, column)
              .error(
                  "\""
                      + row.cell(name)
                      + "\" has "
                      + first.cell(column)
                      + " in "
                      + first.where()
                      + ", and an obligor's loans default together; make the two agree, or give the loans different names");
        }
      }
      // Loans that are all undrawn count alike.
      double size = Math.max(1e-100, Math.abs(table.amount(row, exposure.getAsInt())));
      owed += size;
      recovered += size * recovery.read(row);
    }
    return Math.min(1, recovered / owed);
  }

  private boolean isSame(Row one, Row other, int column) {
    return one.cell(column).equalsIgnoreCase(other.cell(column))
        || (columns.saysDefaults(column)
            && one.answer(column).isPresent()
            && one.answer(column).equals(other.answer(column)))
        || (one.isNumber(column)
            && other.isNumber(column)
            && table.number(one, column) == table.number(other, column));
  }

  private Credit credit(Row row, double recovered) {
    CreditCurve curve = columns.read(row);

    Credit credit =
        withLoadings.apply(
            row, table.at(row, name).check(() -> Credit.of(row.cell(name), curve, recovered)));
    Place named = () -> row.where() + ", name \"" + credit.name() + "\"";
    named.check(() -> curves.defaultProbability(credit, 1));
    return credit;
  }
}
