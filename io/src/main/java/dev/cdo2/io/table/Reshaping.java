package dev.cdo2.io.table;

import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.text.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns a table in another layout into one with a row for each key. Messages still name the cells
 * of the file.
 */
public final class Reshaping {
  private Reshaping() {}

  private static Table like(Table table, List<String> header, List<Row> rows) {
    Table shaped = new Table(table.where(), header, rows, table.numbers, table.inline);
    shaped.remarks.addAll(table.remarks);
    shaped.units.putAll(table.units);
    shaped.dateOrder = table.dateOrder;
    return shaped;
  }

  /**
   * From a row for each key and label, to a column for each of some values and label. A key's other
   * cells are those of its first row that has them. Keys that fold alike are one, and a key that
   * has a label twice gets two rows.
   */
  public static Table spread(
      Table table,
      int key,
      UnaryOperator<String> fold,
      Function<Row, String> label,
      List<Integer> values) {
    List<Integer> others = table.untaken();
    List<String> labels = table.rows().stream().map(label).distinct().toList();
    List<Integer> sources = new ArrayList<>(List.of(key));
    sources.addAll(others);
    List<String> header = new ArrayList<>(sources.stream().map(table::title).toList());
    for (int value : values) {
      labels.forEach(each -> header.add(table.title(value) + " " + each));
      sources.addAll(Collections.nCopies(labels.size(), value));
    }
    Map<List<String>, Integer> seen = new HashMap<>();
    Map<List<Object>, List<Row>> groups = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      int turn = seen.merge(List.of(fold.apply(row.cell(key)), label.apply(row)), 1, Integer::sum);
      groups
          .computeIfAbsent(List.of(fold.apply(row.cell(key)), turn), _ -> new ArrayList<>())
          .add(row);
    }
    List<Row> rows =
        groups.values().stream()
            .map(List::getFirst)
            .map(
                first ->
                    new Row(
                        first.source(),
                        first.number(),
                        new ArrayList<>(Collections.nCopies(header.size(), ""))))
            .toList();
    Table shaped = like(table, header, rows);
    IntStream.range(0, header.size())
        .forEach(
            c -> {
              shaped.given.set(c, table.given.get(sources.get(c)));
              shaped.selected.set(c, table.selected.get(sources.get(c)));
            });
    int at = 0;
    for (List<Row> group : groups.values()) {
      Row into = rows.get(at++);
      Map<Integer, Place> origins = shaped.origins.computeIfAbsent(into, _ -> new HashMap<>());
      into.cells().set(0, group.getFirst().cell(key));
      for (Row row : group) {
        for (int c = 1; c <= others.size(); c++) {
          merge(shaped, into, c, row, sources.get(c));
        }
        for (int v = 0; v < values.size(); v++) {
          int c = 1 + others.size() + v * labels.size() + labels.indexOf(label.apply(row));
          into.cells().set(c, row.cell(values.get(v)));
          origins.put(c, table.at(row, values.get(v)));
        }
      }
      group.stream()
          .filter(table.damaged::containsKey)
          .findFirst()
          .ifPresent(
              row -> shaped.damaged.put(into, "in " + row.where() + ", " + table.damaged.get(row)));
    }
    return shaped;
  }

  private static void merge(Table shaped, Row into, int column, Row row, int source) {
    if (into.isGap(column)) {
      into.cells().set(column, row.cell(source));
    } else if (!row.isGap(source) && !row.cell(source).equalsIgnoreCase(into.cell(column))) {
      shaped
          .conflicts
          .computeIfAbsent(into, _ -> new HashMap<>())
          .putIfAbsent(
              column,
              "found "
                  + into.cell(column)
                  + ", and "
                  + row.cell(source)
                  + " in "
                  + row.where()
                  + "; give every row of a name the same");
    }
  }

  /**
   * From a column for each key, to a row. The labels of the rows become the titles, after one for
   * the keys.
   */
  public static Table turn(Table table, String keyTitle, Function<Row, String> label) {
    table.rows().forEach(table::checkWhole);
    List<String> header = new ArrayList<>(List.of(keyTitle));
    table.rows().stream().map(label).forEach(header::add);
    Map<Boolean, List<Integer>> wordy =
        table.free().stream()
            .collect(
                Collectors.partitioningBy(
                    c ->
                        table.rows().stream().noneMatch(row -> row.cell(c).matches(".*\\d.*"))
                            && table.rows().stream()
                                .anyMatch(row -> !row.isGap(c) && row.answer(c).isEmpty())));
    List<Integer> keys = wordy.getOrDefault(false, List.of());
    if (keys.size() < wordy.values().stream().mapToInt(List::size).sum()) {
      table.remarks.add(
          Warning.COLUMN_IGNORED.of(
              table.where()
                  + ": ignored "
                  + table.titles(wordy.getOrDefault(true, List.of()))
                  + ", which has no figures"));
    }
    List<Row> rows =
        keys.stream()
            .map(
                c -> {
                  List<String> cells = new ArrayList<>(List.of(table.title(c)));
                  table.rows().forEach(row -> cells.add(row.cell(c)));
                  return new Row(table.where() + ", column " + table.describe(c), 0, cells);
                })
            .toList();
    Table shaped = like(table, header, rows);
    for (int k = 0; k < keys.size(); k++) {
      Map<Integer, Place> origins =
          shaped.origins.computeIfAbsent(rows.get(k), _ -> new HashMap<>());
      for (int r = 0; r < table.rows().size(); r++) {
        origins.put(1 + r, table.at(table.rows().get(r), keys.get(k)));
      }
    }
    return shaped;
  }

  /**
   * The table with a further column for each group of a pattern, which one column's cells match.
   * That column is read no further.
   */
  public static Table split(Table table, int column, Pattern pattern, String... titles) {
    int width = table.given.size();
    Map<Row, Row> wider = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      Matcher parts = pattern.matcher(row.cell(column));
      boolean matches = parts.matches();
      wider.put(
          row,
          new Row(
              row.source(),
              row.number(),
              IntStream.range(0, width + titles.length)
                  .mapToObj(
                      c -> c < width ? row.cell(c) : matches ? parts.group(c - width + 1) : "")
                  .toList()));
    }
    Table shaped =
        like(
            table,
            Stream.concat(IntStream.range(0, width).mapToObj(table::title), Stream.of(titles))
                .toList(),
            List.copyOf(wider.values()));
    IntStream.range(0, width).forEach(c -> shaped.given.set(c, table.given.get(c)));
    IntStream.range(0, width)
        .filter(c -> c == column || !table.free().contains(c))
        .forEach(shaped::pass);
    wider.forEach(
        (row, wide) ->
            Optional.ofNullable(table.damaged.get(row))
                .ifPresent(fault -> shaped.damaged.put(wide, fault)));
    return shaped;
  }
}
