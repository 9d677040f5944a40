package dev.cdo2.io.table;

import dev.cdo2.InvalidInputException;
import dev.cdo2.input.Checks;
import dev.cdo2.io.text.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an xlsx workbook. */
final class SheetRows {
  private SheetRows() {}

  /** Reads the named sheet, or the only one that has a table. */
  static List<Row> read(Path file, byte[] bytes, Optional<String> wanted) {
    try (ReadableWorkbook book = new ReadableWorkbook(new ByteArrayInputStream(bytes))) {
      Map<String, List<Row>> tables = new LinkedHashMap<>();
      for (Sheet sheet : book.getSheets().toList()) {
        if (wanted.map(sheet.getName()::equalsIgnoreCase).orElse(true)) {
          List<Row> rows = rows(file, sheet);
          if (rows.stream().filter(row -> row.filled() > 1).count() > 1) {
            tables.put(sheet.getName(), rows);
          }
        }
      }
      if (tables.size() != 1) {
        throw Checks.invalid(
            "%s: %d matching sheets hold a table; name one of %s by giving the table as {\"file\": ..., \"sheet\": ...}",
            file, tables.size(), book.getSheets().map(Sheet::getName).toList());
      }
      return tables.values().iterator().next();
    } catch (InvalidInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw Checks.invalid(
          "%s is not a whole xlsx workbook; it may be truncated, so save it again", file);
    }
  }

  private static List<Row> rows(Path file, Sheet sheet) throws IOException {
    List<Row> rows = new ArrayList<>();
    try (Stream<org.dhatim.fastexcel.reader.Row> lines = sheet.openStream()) {
      lines.forEach(
          line -> {
            Row row =
                new Row(
                    file + ", sheet " + sheet.getName() + ", row " + line.getRowNum(),
                    line.stream().map(SheetRows::text).toList());
            if (row.filled() > 0) {
              rows.add(row);
            }
            Table.checkSize(row, rows.size());
          });
    }
    return rows;
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return Table.numberCell(number.doubleValue());
    }
    // A formula that was never calculated must not pass for an empty cell.
    return cell.getType() == CellType.FORMULA && cell.getText().isEmpty()
        ? "=" + cell.getFormula()
        : TextFiles.trim(cell.getText());
  }
}
