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
    Table table =
        Tables.open(
            source,
            new TableKind(
                List.of(
                    Titles.among(Titles.NAME),
                    wanted.isEmpty()
                        ? title -> !title.isEmpty() && !Titles.among(Titles.NAME).test(title)
                        : ofMoney),
                ofMoney,
                false,
                List.of(new TableKind(List.of(Tape.NAME, Tape.IS_EXPOSURE)))));
    int name = Tape.name(table);
    OptionalInt exposure = Tape.exposure(table);
    LoanColumns loans = new LoanColumns(table, exposure.isPresent(), today);
    if (!table.titled(List.of("pool")).isEmpty()
        && (exposure.isPresent() || !table.titled(List.of("notional")).isEmpty())) {
      readLong(table, name, table.take(exposure.orElseGet(() -> table.require("notional"))), loans);
    } else {
      History.select(table, today, List.of(name), findings);
      // A tape's other figures are no pools, and those of its names are read with the market.
      if (exposure.isPresent()) {
        table.free().stream()
            .filter(
                column ->
                    isOfNames(table.title(column))
                        && wanted.stream().noneMatch(table.title(column)::equalsIgnoreCase))
            .forEach(table::pass);
      }
      readWide(
          table,
          name,
          exposure.isPresent() && wanted.isEmpty()
              ? Set.of(table.title(exposure.getAsInt()))
              : wanted,
          loans);
    }
    holdings.addNotionalsTo(trade, findings);
  }

  private static boolean isOfNames(String title) {
    return CurveTitles.isCurve(title) || Tape.BARE_PD.or(Titles.among(List.of("beta"))).test(title);
  }

  private void readLong(Table table, int name, int notional, LoanColumns loans) {
    int pool = table.require("pool");
    History.select(table, today, List.of(name, pool), findings);
    UnreadTerms.check(table, List.of(notional));
    table.finish(findings, List.of("name", "pool", "notional", "maturity", "amortisation"));

    for (Row row : table.rows()) {
      if (!isAside(table, row, name, List.of(notional))) {
        String label = pools.matching(row.cell(pool)).stream().findFirst().orElse(row.cell(pool));
        pools.add(label, row);
        findings.attempt(() -> add(table, row, notional, label, name(table, row, name), loans));
      }
    }
  }

  private void readWide(Table table, int name, Set<String> wanted, LoanColumns loans) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    List<Integer> amounts =
        table.free().stream()
            .filter(
                c ->
                    wanted.isEmpty()
                        ? table.rows().stream().anyMatch(row -> row.isNumber(c))
                        : wanted.stream().anyMatch(table.title(c)::equalsIgnoreCase))
            .toList();
    UnreadTerms.check(table, amounts);
    for (int column : table.free()) {
      String pool = table.title(column);
      boolean named = wanted.stream().anyMatch(pool::equalsIgnoreCase);
      // A column of words, such as a sector, is no pool unless a child says that it is.
      if (named || table.rows().stream().anyMatch(row -> row.isAmount(column))) {
        pools.add(pool, table);
        if ((named || wanted.isEmpty()) && columns.put(pool, table.take(column)) != null) {
          throw table.error("pool \"" + pool + "\" is repeated; give each pool one column");
        }
      }
    }
    if (pools.size() == 0) {
      throw table.error("no column holds notionals; add one for each pool");
    }
    if (!table.free().isEmpty()) {
      findings.warn(
          Warning.POOL_UNUSED,
          table.where() + ": ignored " + table.titles(table.free()) + ", which no child is on");
    }
    table.free().forEach(table::pass);
    table.finish(findings, List.of());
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
                  if (!isBlank(row.cell(column))) {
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
