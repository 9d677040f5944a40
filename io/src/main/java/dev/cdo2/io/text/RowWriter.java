package dev.cdo2.io.text;

import dev.cdo2.internal.input.Checks;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes rows as they come. Numbers stay numbers, and anything else stays text. */
public interface RowWriter {
  /** The rows that a sheet can hold. */
  int SHEET_ROWS = 1 << 20;

  void write(List<? extends List<?>> rows) throws IOException;

  /** Ends the file, and leaves the stream open. */
  default void finish() throws IOException {}

  static boolean isWorkbook(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".xlsx");
  }

  /** Refuses more rows than a sheet holds. */
  static void checkFits(Path workbook, long rows) {
    if (rows > SHEET_ROWS) {
      throw Checks.invalid(
          "%s would have %,d rows, past a sheet's limit of %,d; name it .csv",
          workbook, rows, SHEET_ROWS);
    }
  }

  static RowWriter csv(OutputStream out) {
    return rows -> {
      CsvText text = new CsvText();
      rows.forEach(text::row);
      out.write(text.toString().getBytes(StandardCharsets.UTF_8));
    };
  }

  /** Writes an xlsx workbook, with a sheet for each table. */
  static void workbook(OutputStream out, Map<String, List<List<?>>> sheets) throws IOException {
    Workbook book = new Workbook(out, "cdo2", null);
    for (Map.Entry<String, List<List<?>>> table : sheets.entrySet()) {
      RowWriter sheet = sheet(book, table.getKey(), false);
      sheet.write(table.getValue());
      sheet.finish();
    }
    book.finish();
  }

  /** An xlsx workbook of one sheet. */
  static RowWriter workbook(OutputStream out, String sheetName) {
    return sheet(new Workbook(out, "cdo2", null), sheetName, true);
  }

  private static RowWriter sheet(Workbook book, String name, boolean endsTheBook) {
    Worksheet sheet = book.newWorksheet(name);
    return new RowWriter() {
      private int next;

      @Override
      public void write(List<? extends List<?>> rows) throws IOException {
        for (List<?> row : rows) {
          for (int c = 0; c < row.size(); c++) {
            switch (row.get(c)) {
              case Number number -> sheet.value(next, c, number);
              case Boolean bool -> sheet.value(next, c, bool);
              case String text when text.isEmpty() -> {}
              case Object other -> sheet.value(next, c, other.toString());
            }
          }
          next++;
        }
        sheet.flush();
      }

      @Override
      public void finish() throws IOException {
        sheet.finish();
        if (endsTheBook) {
          book.finish();
        }
      }
    };
  }
}
