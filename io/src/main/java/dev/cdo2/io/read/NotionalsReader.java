package dev.cdo2.io.read;

import dev.cdo2.input.Spelling;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.trade.Trade;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads {@code trade.notionals}: a column for each pool, or a row for each name and pool. */
final class NotionalsReader {
  final Labels pools = new Labels("pool");

  /** Each pool's gross long notional. */
  final Map<String, Double> gross = new LinkedHashMap<>();

  /** The names that have a row. */
  final Set<String> listed = new HashSet<>();

  private final Findings findings;
  private final Labels names;
  private final Trade.Builder trade;

  NotionalsReader(Findings findings, Labels names, Trade.Builder trade) {
    this.findings = findings;
    this.names = names;
    this.trade = trade;
  }

  /** Reads the table; {@code wanted} are the pools that the children name. */
  void read(Table table, Set<String> wanted) {
    int name = table.require("name", MarketReader.NAME_TITLES);
    boolean longForm =
        table.free().stream()
            .map(c -> Spelling.key(table.title(c)))
            .collect(Collectors.toSet())
            .containsAll(Set.of("pool", "notional"));
    if (longForm) {
      readLong(table, name);
    } else {
      readWide(table, name, wanted);
    }
  }

  private void readLong(Table table, int name) {
    int pool = table.require("pool");
    int notional = table.require("notional");
    table.finish(findings, List.of("name", "pool", "notional"));
    Map<String, String> spellings = new HashMap<>();
    for (Row row : table.rows()) {
      String label =
          spellings.computeIfAbsent(row.cell(pool).toLowerCase(Locale.ROOT), _ -> row.cell(pool));
      pools.add(label);
      findings.attempt(() -> add(table, row, notional, label, name(table, row, name)));
    }
  }

  private void readWide(Table table, int name, Set<String> wanted) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    for (int column : table.free()) {
      String pool = table.title(column);
      boolean named = wanted.stream().anyMatch(pool::equalsIgnoreCase);
      // A column of words, such as a sector, is no pool unless a child says that it is.
      if (named || table.rows().stream().anyMatch(row -> table.isNumber(row, column))) {
        pools.add(pool);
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
          table.where() + ": ignored " + table.titles(table.free()) + ", which no child is on");
    }
    findings.note(
        table.where()
            + ": "
            + table.rows().size()
            + " rows; read "
            + table.titles(List.copyOf(columns.values())));
    Set<String> seen = new HashSet<>();
    for (Row row : table.rows()) {
      findings.attempt(
          () -> {
            String label = name(table, row, name);
            if (!seen.add(label)) {
              throw table
                  .at(row, name)
                  .error("name \"" + label + "\" is repeated; list each name once");
            }
            columns.forEach(
                (pool, column) -> {
                  if (!row.cell(column).isEmpty() && !row.cell(column).equals("-")) {
                    add(table, row, column, pool, label);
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

  private String name(Table table, Row row, int column) {
    // With no names at all the market has been refused, and every row would only repeat that.
    String name =
        names.size() == 0
            ? row.cell(column)
            : names.resolve(row.cell(column), table.at(row, column));
    listed.add(name);
    return name;
  }

  private void add(Table table, Row row, int column, String pool, String name) {
    double notional = table.number(row, column);
    table.at(row, column).check(() -> trade.notional(pool, name, notional));
    gross.merge(pool, Math.max(0, notional), Double::sum);
  }
}
