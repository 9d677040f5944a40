package dev.cdo2.io.table;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.TextFiles;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Opens what a deal file gives as a table: a path, a path with options, or an array of objects. */
public final class Tables {
  private Tables() {}

  public static Table open(Json source) {
    if (source.isArray()) {
      return inline(source);
    }
    if (!source.isObject()) {
      return open(source.asPath(), Optional.empty(), Optional.empty());
    }
    source.only("file", "sheet", "decimal", "columns", "ignore");
    Optional<Character> decimal =
        source
            .find("decimal")
            .map(
                mark -> {
                  if (!Set.of(".", ",").contains(mark.text())) {
                    throw mark.error("write \".\" or \",\"");
                  }
                  return mark.text().charAt(0);
                });
    Table table = open(source.get("file").asPath(), source.find("sheet").map(Json::text), decimal);
    source
        .find("ignore")
        .ifPresent(titles -> titles.items().forEach(title -> table.ignore(title.text())));
    source
        .find("columns")
        .ifPresent(
            columns ->
                columns.members().forEach((role, title) -> table.rename(title.text(), role)));
    return table;
  }

  public static Table open(Path file, Optional<String> sheet, Optional<Character> decimal) {
    byte[] bytes = TextFiles.bytes(file);
    boolean workbook = bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3;
    if (bytes.length > 1 && bytes[0] == (byte) 0xD0 && bytes[1] == (byte) 0xCF) {
      throw Checks.invalid(
          "%s is an old or encrypted Excel workbook; save it as xlsx or CSV", file);
    }
    CsvRows all =
        workbook
            ? new CsvRows(SheetRows.read(file, bytes, sheet), '\t')
            : CsvRows.read(file, TextFiles.decode(file, bytes));
    if (all.rows().isEmpty()) {
      throw Checks.invalid("%s is empty; give a header and at least one row", file);
    }
    int headerAt = headerRow(all.rows());
    Row header = all.rows().get(headerAt);
    List<Row> rows = all.rows().subList(headerAt + 1, all.rows().size());
    if (!workbook) {
      CsvRows.checkLengths(header, rows);
    }
    NumberStyle numbers =
        decimal
            .map(NumberStyle::new)
            .orElseGet(
                () -> NumberStyle.infer(rows, all.separator() == ',' ? '.' : NumberStyle.UNKNOWN));
    return new Table(file.toString(), header.cells(), rows, numbers, false);
  }

  /** Title rows are sparse, so the header is the first row that is nearly as full as any. */
  private static int headerRow(List<Row> rows) {
    long fullest = rows.stream().limit(30).mapToLong(Row::filled).max().orElseThrow();
    int first = 0;
    while (rows.get(first).filled() < Math.min(fullest, Math.max(2, fullest / 2 + 1))) {
      first++;
    }
    // A row of words under a row of words is the better header.
    while (first + 2 < rows.size()
        && rows.get(first + 1).filled() > rows.get(first).filled()
        && rows.get(first + 1).cells().stream().noneMatch(NumberStyle::isNumber)) {
      first++;
    }
    return first;
  }

  private static Table inline(Json array) {
    Set<String> keys = new LinkedHashSet<>();
    array.items().forEach(item -> keys.addAll(item.members().keySet()));
    List<String> header = List.copyOf(keys);
    array.check(
        () -> {
          Limits.memory(
              "the table", 8.0 * header.size() * array.items().size(), "give it as a CSV file");
          return header;
        });
    List<Row> rows =
        array.items().stream()
            .map(
                item ->
                    new Row(
                        item.where(),
                        header.stream().map(key -> cell(item.members().get(key))).toList()))
            .toList();
    return new Table(array.where(), header, rows, new NumberStyle('.'), true);
  }

  /** A table whose cells are in hand: text, numbers or nothing. */
  public static Table of(String where, List<String> header, List<? extends List<?>> cells) {
    List<Row> rows =
        IntStream.range(0, cells.size())
            .mapToObj(
                i ->
                    new Row(
                        where + ", row " + (i + 1),
                        cells.get(i).stream()
                            .map(
                                cell ->
                                    cell == null
                                        ? ""
                                        : cell instanceof Number number
                                                && Double.isFinite(number.doubleValue())
                                            ? Table.numberCell(number.doubleValue())
                                            : TextFiles.trim(cell.toString()))
                            .toList()))
            .toList();
    return new Table(where, header, rows, new NumberStyle('.'), false);
  }

  private static String cell(@Nullable Json value) {
    return value == null || value.isNull()
        ? ""
        : value.isText() ? value.text() : Table.numberCell(value.number());
  }
}
