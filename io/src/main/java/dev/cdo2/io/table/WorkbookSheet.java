package dev.cdo2.io.table;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.text.Room;
import dev.cdo2.io.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads a sheet of an xlsx workbook as the text that it shows. */
final class WorkbookSheet {
  private static final int MOST_COLUMNS = 1 << 14;

  private final WorkbookParts book;
  private final String source;
  private final Room room;
  private final List<Row> rows = new ArrayList<>();
  private final List<Range> merged = new ArrayList<>();
  private final Set<Integer> hiddenRows = new HashSet<>();
  private int number;

  private WorkbookSheet(WorkbookParts book, String source, Room room) {
    this.book = book;
    this.source = source;
    this.room = room;
  }

  /** Reads the named sheet, or else all of them. */
  static List<Sheet> read(Path file, byte[] bytes, Optional<String> wanted, Room room) {
    try (WorkbookParts book = new WorkbookParts(bytes, room)) {
      List<Sheet> sheets = new ArrayList<>();
      for (WorkbookParts.Tab tab : book.tabs) {
        if (wanted.map(TextFiles.trim(tab.name())::equalsIgnoreCase).orElse(true)) {
          WorkbookSheet sheet = new WorkbookSheet(book, file + ", sheet " + tab.name(), room);
          book.walk(tab.part(), sheet::visit);
          sheet.merged.forEach(sheet::spread);
          sheets.add(
              new Sheet(
                  tab.name(), sheet.rows, Sheet.NO_SEPARATOR, tab.hidden(), sheet.hiddenRows));
        }
      }
      if (sheets.isEmpty()) {
        throw Checks.invalid(
            "%s has no sheet \"%s\"; %s",
            file,
            wanted.orElse(""),
            Spelling.suggest(
                wanted.orElse(""), book.tabs.stream().map(WorkbookParts.Tab::name).toList()));
      }
      return sheets;
    } catch (InvalidInputException e) {
      throw e;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw Checks.invalid(
          "%s is not a whole xlsx workbook; it may be truncated or of another kind, so save it again as xlsx",
          file);
    }
  }

  private void visit(String element, XMLStreamReader xml) throws XMLStreamException {
    if (element.equals("mergeCell")) {
      String cells = WorkbookParts.attribute(xml, "ref");
      merged.add(Range.parse(cells.contains(":") ? cells : cells + ":" + cells));
    } else if (element.equals("sheetData")) {
      WorkbookParts.inside(xml, (_, row) -> row(row));
    }
  }

  private void row(XMLStreamReader xml) throws XMLStreamException {
    String given = WorkbookParts.attribute(xml, "r");
    number = given.isEmpty() ? number + 1 : Integer.parseInt(given);
    if (WorkbookParts.attribute(xml, "hidden").matches("1|true")) {
      hiddenRows.add(number);
    }
    List<String> cells = new ArrayList<>();
    Set<Integer> rounded = new HashSet<>();
    WorkbookParts.inside(
        xml,
        (child, cell) -> {
          if (child.equals("c")) {
            int column = Math.max(cells.size(), Range.column(WorkbookParts.attribute(cell, "r")));
            CellFormat.Shown shown = cell(cell);
            put(cells, column, shown.text());
            if (shown.rounded()) {
              rounded.add(column);
            }
          }
        });
    new Row(source, number, cells, Set.copyOf(rounded)).addTo(rows, room);
  }

  private static void put(List<String> cells, int column, String text) {
    Objects.checkIndex(column, MOST_COLUMNS);
    while (cells.size() <= column) {
      cells.add("");
    }
    cells.set(column, text);
  }

  private CellFormat.Shown cell(XMLStreamReader xml) throws XMLStreamException {
    String type = WorkbookParts.attribute(xml, "t");
    int style = Integer.parseInt("0" + WorkbookParts.attribute(xml, "s"));
    Map<String, String> parts = new HashMap<>();
    WorkbookParts.inside(
        xml,
        (element, part) -> {
          switch (element) {
            case "v", "f" -> parts.put(element, part.getElementText());
            case "is" -> parts.put("v", WorkbookParts.richText(part));
            default -> {}
          }
        });
    String value = TextFiles.trim(parts.getOrDefault("v", ""));
    if (value.isEmpty()) {
      // A formula that was never calculated must not pass for an empty cell.
      boolean calculated =
          !parts.containsKey("f") || (type.endsWith("tr") && parts.containsKey("v"));
      return new CellFormat.Shown(calculated ? "" : "=" + parts.get("f"), false);
    }
    return switch (type) {
      case "", "n" ->
          (style < book.formats.size() ? book.formats.get(style) : CellFormat.GENERAL)
              .show(Double.parseDouble(value), book.from1904);
      case "s" ->
          new CellFormat.Shown(TextFiles.trim(book.strings.get(Integer.parseInt(value))), false);
      case "b" -> new CellFormat.Shown(value.matches("1|true") ? "TRUE" : "FALSE", false);
      default -> new CellFormat.Shown(value, false);
    };
  }

  /**
   * A merged cell speaks for every row that it covers, and a number also for every column. Words
   * merged across columns are a heading, and stay in the first.
   */
  private void spread(Range range) {
    int first =
        Collections.binarySearch(
            rows, new Row(source, range.top(), List.of()), Comparator.comparingInt(Row::number));
    String text = first < 0 ? "" : rows.get(first).cell(range.left());
    for (int r = first;
        !text.isEmpty() && r < rows.size() && rows.get(r).number() <= range.bottom();
        r++) {
      room.take(0, 4L * range.right());
      for (int c = range.left(); c <= range.right(); c++) {
        put(rows.get(r).cells(), c, c == range.left() || NumberStyle.isNumber(text) ? text : "");
      }
    }
  }
}
