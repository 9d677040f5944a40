package dev.cdo2.io.table;

import dev.cdo2.internal.input.Checks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the table of a kind among titles, notes and other tables, on one sheet or several. */
final class TableFinder {
  private static final Pattern BARE_TENOR = Pattern.compile("(?i)\\d+ ?[ym]\\w*");
  private static final Pattern CURVE_HEADING =
      Pattern.compile("(?i)(upfront|puf|pd)s?\\b.*|.*default prob.*");

  /**
   * A table's place.
   *
   * @param next the row at which another table starts beneath it, if one does
   */
  record Block(Sheet sheet, Row header, List<Row> rows, Optional<Row> next) {
    String place() {
      List<String> titles = header.cells();
      int[] columns =
          IntStream.range(0, titles.size()).filter(c -> !titles.get(c).isEmpty()).toArray();
      return (sheet.name().isEmpty() ? "" : sheet.name() + "!")
          + new Range(
              header.number(), columns[0], rows.getLast().number(), columns[columns.length - 1]);
    }
  }

  private final TableKind kind;

  /** From a title in the file to the one that the user has given it. */
  private final UnaryOperator<String> renamed;

  TableFinder(TableKind kind, UnaryOperator<String> renamed) {
    this.kind = kind;
    this.renamed = renamed;
  }

  Block find(Path file, List<Sheet> sheets) {
    List<Block> found = sheets.stream().flatMap(this::candidates).toList();
    for (int k = 0; found.isEmpty() && k < kind.otherLayouts().size(); k++) {
      found =
          sheets.stream()
              .flatMap(new TableFinder(kind.otherLayouts().get(k), renamed)::candidates)
              .toList();
    }
    if (found.isEmpty()) {
      // The reader will say which title is missing.
      found =
          sheets.stream()
              .filter(sheet -> !sheet.rows().isEmpty())
              .map(sheet -> block(sheet, fullestHeader(sheet.rows()), _ -> true))
              .filter(block -> !block.rows.isEmpty())
              .toList();
    }
    found = preferring(found, block -> !block.sheet.hidden());
    found = preferring(found, block -> titles(block.header).stream().anyMatch(kind.likely()));
    if (found.isEmpty()) {
      throw Checks.invalid("%s is empty, or has no rows; give a header and at least one row", file);
    }
    if (found.size() > 1) {
      throw Checks.invalid(
          "%s has %d tables that could be meant, at %s; choose one by giving the table as {\"file\": ..., \"range\": \"%s\"}, or with \"sheet\"",
          file,
          found.size(),
          found.stream().limit(10).map(Block::place).toList(),
          found.getFirst().place());
    }
    return found.getFirst();
  }

  private static List<Block> preferring(List<Block> blocks, Predicate<Block> better) {
    return blocks.stream().anyMatch(better) ? blocks.stream().filter(better).toList() : blocks;
  }

  private List<String> titles(Row row) {
    return row.cells().stream().map(renamed).toList();
  }

  private Stream<Block> candidates(Sheet sheet) {
    List<Block> found = new ArrayList<>();
    for (int at = 0; at < sheet.rows().size(); at++) {
      Row row = sheet.rows().get(at);
      if (row.cells().stream().map(renamed).noneMatch(Titles::isKey)) {
        continue;
      }
      for (IntPredicate columns : sideBySide(titles(row))) {
        Row header = row.keeping(columns);
        boolean inAnother =
            found.stream()
                .anyMatch(
                    block ->
                        block.header.cells().equals(header.cells())
                            && block.next.map(next -> next.number() > row.number()).orElse(true));
        if (!inAnother && kind.fits(titles(header))) {
          Optional.of(block(sheet, at, columns))
              .filter(block -> !block.rows.isEmpty())
              .ifPresent(found::add);
        }
      }
    }
    return found.stream();
  }

  /**
   * The columns of each table in a row of titles: after a gap, a key that comes again starts one.
   */
  private static List<IntPredicate> sideBySide(List<String> titles) {
    List<IntPredicate> tables = new ArrayList<>();
    int start = 0;
    for (int c = 1; c <= titles.size(); c++) {
      int from = start;
      int to = c;
      if (c == titles.size()) {
        tables.add(column -> column >= from);
      } else if (titles.get(c - 1).isEmpty()
          && Titles.shareKey(
              titles.subList(from, to),
              titles.stream().skip(c).takeWhile(title -> !title.isEmpty()).toList())) {
        tables.add(column -> column >= from && column < to);
        start = c;
      }
    }
    return tables;
  }

  private Block block(Sheet sheet, int at, IntPredicate columns) {
    Row header = sheet.rows().get(at).keeping(columns);
    List<Row> below =
        sheet.rows().stream()
            .skip(at + 1L)
            .map(row -> row.keeping(columns))
            .filter(row -> row.filled() > 0)
            .toList();
    List<Row> rows = new ArrayList<>();
    Row named = at == 0 ? header : underHeadings(sheet.rows().get(at - 1), header);
    for (int r = 0; r < below.size(); r++) {
      Row row = below.get(r);
      boolean afterGap = r > 0 && row.number() > below.get(r - 1).number() + 1;
      // A header that comes again without a gap is that of a new page, or of a file joined on.
      if (!afterGap && row.cells().equals(header.cells())) {
        continue;
      }
      if (startsTable(
          row.keeping(c -> !header.cell(c).isEmpty()),
          afterGap,
          rows,
          below.subList(r + 1, below.size()))) {
        // The other table's own title.
        if (rows.size() > 1
            && rows.getLast().filled() == 1
            && rows.getLast().number() > rows.get(rows.size() - 2).number() + 1) {
          rows.removeLast();
        }
        return new Block(sheet, named, rows, Optional.of(row));
      }
      rows.add(row);
    }
    return new Block(sheet, named, rows, Optional.empty());
  }

  /** A heading such as "Upfront" over a run of bare tenors belongs to each of their titles. */
  private static Row underHeadings(Row above, Row header) {
    List<String> titles = new ArrayList<>(header.cells());
    String heading = "";
    for (int c = 0; c < titles.size() && above.number() == header.number() - 1; c++) {
      heading =
          !BARE_TENOR.matcher(titles.get(c)).matches()
              ? ""
              : above.cell(c).isEmpty() ? heading : above.cell(c);
      if (CURVE_HEADING.matcher(heading).matches()) {
        titles.set(
            c,
            (heading.matches("(?i)upfront.*|puf.*") ? "upfront " : "pd ")
                + titles.get(c)
                + (heading.contains("%") ? " %" : ""));
      }
    }
    return new Row(header.source(), header.number(), titles);
  }

  /**
   * Whether a row is another table's header: words with a key's title among them; or, after a gap,
   * any words over rows that are unlike those so far.
   */
  private boolean startsTable(Row row, boolean afterGap, List<Row> above, List<Row> below) {
    if (row.filled() < 2
        || row.hasNumbers()
        || (kind.freeLabels() && !afterGap && !kind.fits(titles(row)))) {
      return false;
    }
    if (titles(row).stream().anyMatch(Titles::isKey)) {
      return true;
    }
    if (!afterGap || below.isEmpty() || above.isEmpty() || kind.freeLabels()) {
      return false;
    }
    Set<List<Boolean>> shapes =
        above.stream().limit(1000).map(TableFinder::shape).collect(Collectors.toSet());
    return shapes.stream().noneMatch(shape -> !shape.contains(true))
        && below.stream().limit(1000).map(TableFinder::shape).noneMatch(shapes::contains);
  }

  /** Which cells are numbers, up to the last that is. */
  private static List<Boolean> shape(Row row) {
    List<Boolean> numbers = row.cells().stream().map(NumberStyle::isNumber).toList();
    return numbers.subList(0, numbers.lastIndexOf(true) + 1);
  }

  /** Title rows are sparse, so the header is the first row that is nearly as full as any. */
  private static int fullestHeader(List<Row> rows) {
    long fullest = rows.stream().limit(30).mapToLong(Row::filled).max().orElseThrow();
    int first = 0;
    while (rows.get(first).filled() < Math.min(fullest, Math.max(2, fullest / 2 + 1))) {
      first++;
    }
    // A row of words under a row of words is the better header.
    while (first + 2 < rows.size()
        && rows.get(first + 1).filled() > rows.get(first).filled()
        && !rows.get(first + 1).hasNumbers()) {
      first++;
    }
    return first;
  }
}
