package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.History;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Selection;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads {@code trade.notionals}: a column for each pool, or a row for each name and pool. */
final class NotionalsReader {
  final Labels pools = new Labels("pool");

  /** Each pool's gross long notional. */
  final Map<String, Double> gross = new LinkedHashMap<>();

  /** The names that have a row. */
  final Set<String> listed = new HashSet<>();

  final Holdings holdings = new Holdings();

  private final Findings findings;
  private final Names names;
  private final Optional<LocalDate> today;
  private final Trade.Builder trade;
  private boolean isTape;

  NotionalsReader(Findings findings, Names names, Optional<LocalDate> today, Trade.Builder trade) {
    this.findings = findings;
    this.names = names;
    this.today = today;
    this.trade = trade;
  }

  /** Reads the table; {@code wanted} are the pools that the children name. */
  void read(Json source, Set<String> wanted) {
    Predicate<String> ofMoney =
        Titles.among(Stream.concat(wanted.stream(), Stream.of("notional")).toList());
    Optional<Table> shared =
        names
            .tape
            .filter(tape -> Tables.areSame(source, tape.getKey()))
            .map(tape -> Tables.again(tape.getValue(), source, tape.getKey()));
    Table table =
        shared.orElseGet(
            () ->
                Tables.open(
                    source,
                    new TableKind(
                        List.of(
                            Titles.among(Titles.NAME),
                            wanted.isEmpty()
                                ? title ->
                                    !title.isEmpty() && !Titles.among(Titles.NAME).test(title)
                                : ofMoney),
                        ofMoney,
                        false,
                        List.of(Tape.KIND))));
    isTape = Tape.is(table, wanted.isEmpty()) || (shared.isPresent() && wanted.isEmpty());
    int name = Tape.name(table, isTape);
    Findings remarks = new Findings();
    boolean isLong =
        !table.titled(List.of("pool")).isEmpty()
            && (isTape || !table.titled(List.of("notional")).isEmpty());
    OptionalInt exposure =
        isTape && (isLong || wanted.isEmpty())
            ? OptionalInt.of(table.take(Tape.exposure(table)))
            : OptionalInt.empty();
    List<Integer> ofPools =
        table.free().stream()
            .filter(c -> !isLong && wanted.stream().anyMatch(table.title(c)::equalsIgnoreCase))
            .map(table::take)
            .toList();
    LoanColumns loans = new LoanColumns(table, isTape, today, findings);
    if (isTape) {
      // A tape's other figures are no pools, and those of its names are read with the market.
      table.allowAnyQuantity();
      table.free().stream().filter(c -> isOfNames(table.title(c))).forEach(table::pass);
    }
    if (isLong) {
      readLong(table, name, exposure.orElseGet(() -> table.require("notional")), loans, remarks);
    } else {
      History.select(table, today, List.of(name), remarks);
      readWide(
          table,
          name,
          exposure.isPresent() ? List.of(exposure.getAsInt()) : ofPools,
          !isTape && wanted.isEmpty(),
          loans,
          remarks);
    }
    // The market has said what is left unread of its own table.
    findings.notes.addAll(remarks.notes);
    remarks.warnings.stream()
        .filter(
            warning ->
                shared.isEmpty()
                    || !(Warning.COLUMN_IGNORED.isKindOf(warning)
                        || findings.warnings.contains(warning)))
        .forEach(findings.warnings::add);
    holdings.addNotionalsTo(trade, findings);
  }

  private static boolean isOfNames(String title) {
    return CurveTitles.isCurve(title)
        || Titles.among(List.of("beta")).test(title)
        || Stream.of(Role.PD, Role.DEFAULT, Role.SECTOR, Role.RATING, Role.RATE)
            .anyMatch(role -> role.isTitle(title));
  }

  private void readLong(Table table, int name, int notional, LoanColumns loans, Findings remarks) {
    int pool = table.require("pool");
    History.select(table, today, List.of(name, pool), remarks);
    UnreadTerms.check(table, List.of(notional));
    table.finish(remarks, List.of("name", "pool", "notional", "maturity", "amortisation"));

    for (Row row : table.rows()) {
      if (!isAside(table, row, name, List.of(notional))) {
        String label = pools.matching(row.cell(pool)).stream().findFirst().orElse(row.cell(pool));
        pools.add(label, row);
        findings.attempt(() -> add(table, row, notional, label, name(table, row, name), loans));
      }
    }
  }

  /** Some columns are known to be pools, and if it is open so is any other that has amounts. */
  private void readWide(
      Table table,
      int name,
      List<Integer> known,
      boolean open,
      LoanColumns loans,
      Findings remarks) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    UnreadTerms.check(
        table,
        open
            ? table.free().stream()
                .filter(c -> table.rows().stream().anyMatch(row -> row.isNumber(c)))
                .toList()
            : known);
    for (int column : Stream.concat(known.stream(), table.free().stream()).sorted().toList()) {
      String pool = table.title(column);
      boolean named = known.contains(column);
      // A column of words, such as a sector, is no pool unless a child says that it is.
      if (named || (!isTape && table.rows().stream().anyMatch(row -> row.isAmount(column)))) {
        pools.add(pool, table);
        if ((named || open) && columns.put(pool, table.take(column)) != null) {
          throw table.error("pool \"" + pool + "\" is repeated; give each pool one column");
        }
      }
    }
    if (pools.size() == 0) {
      throw table.error("no column holds notionals; add one for each pool");
    }
    if (!isTape && !table.free().isEmpty()) {
      findings.warn(
          Warning.POOL_UNUSED,
          table.where() + ": ignored " + table.titles(table.free()) + ", which no child is on");
      table.free().forEach(table::pass);
    }
    table.finish(remarks, List.of());
    Labels seen = new Labels("name");
    for (Row row : table.rows()) {
      findings.attempt(
          () -> {
            if (isAside(table, row, name, columns.values())) {
              return;
            }
            String label = name(table, row, name);
            seen.add(label, row)
                .filter(_ -> !loans.exist())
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
                                  + Selection.advice(table, (Row) first, row));
                    });
            columns.forEach(
                (pool, column) -> {
                  if (!isBlank(row.cell(column)) || (isTape && columns.size() == 1)) {
                    add(table, row, column, pool, label, loans);
                  }
                });
          });
    }
    columns.forEach(
        (pool, column) ->
            findings.attempt(
                () -> {
                  if (findings.problems.isEmpty() && gross.getOrDefault(pool, 0.0) == 0) {
                    throw table.error(
                        "column \""
                            + pool
                            + "\" has no positive notional; give the pool at least one long name");
                  }
                }));
  }

  private static boolean isBlank(String cell) {
    return cell.matches("[-–—]?");
  }

  /** Whether a row is no name's, but a heading without notionals or a total. */
  private boolean isAside(Table table, Row row, int name, Collection<Integer> amounts) {
    boolean aside =
        names.labels.size() > 0
            && names.labels.matching(row.cell(name)).isEmpty()
            && (row.isLikeSummary() || amounts.stream().allMatch(c -> isBlank(row.cell(c))));
    if (aside) {
      findings.warn(
          Warning.ROW_LEFT_OUT,
          table.at(row, name).where()
              + ": \""
              + row.cell(name)
              + "\" is not among the market's names, and is left out as "
              + (row.isLikeSummary()
                  ? "a total, though it is not the sum of the rows above; check that the table is whole"
                  : "a heading"));
    }
    return aside;
  }

  private String name(Table table, Row row, int column) {
    table.checkWhole(row);
    table.at(row, column).check(() -> Checks.label("name", row.cell(column)));
    // With no names at all the market has been refused, and every row would only repeat that.
    String name =
        names.labels.size() == 0
            ? row.cell(column)
            : names.labels.resolve(row.cell(column), table.at(row, column));
    listed.add(name);
    return name;
  }

  private void add(Table table, Row row, int column, String pool, String name, LoanColumns loans) {
    if (isTape && row.isGap(column) && !row.isZero(column)) {
      throw table
          .at(row, column)
          .error("the loan has no exposure; write what it owes, which may be 0, or remove the row");
    }
    double notional = table.amount(row, column);
    if (names.isBroken(name)) {
      if (notional == 0) {
        return;
      }
      names.need(name, findings);
    }
    if (!loans.exist() && holdings.has(name, pool)) {
      throw table
          .at(row, column)
          .error(
              "name \""
                  + name
                  + "\" is in pool \""
                  + pool
                  + "\" twice; add its notionals into one");
    }
    holdings.add(
        name,
        pool,
        notional,
        notional == 0 ? LoanColumns.Terms.NONE : loans.read(row),
        table.at(row, column));
    gross.merge(pool, Math.max(0, notional), Double::sum);
  }
}
