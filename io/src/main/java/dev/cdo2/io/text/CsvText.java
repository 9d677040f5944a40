package dev.cdo2.io.text;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows to be written as CSV that a spreadsheet opens safely: text stays text, and numbers keep
 * every digit.
 */
public final class CsvText {
  private final List<List<String>> rows = new ArrayList<>();

  /** Adds a row of numbers, and of anything else as its text. */
  public CsvText row(List<?> cells) {
    rows.add(cells.stream().map(CsvText::cell).toList());
    return this;
  }

  /** An apostrophe stops a spreadsheet from running text as a formula. */
  private static String cell(@Nullable Object value) {
    String text = String.valueOf(value);
    return value instanceof Number || text.isEmpty() || "=+-@\t\r".indexOf(text.charAt(0)) < 0
        ? text
        : "'" + text;
  }

  @Override
  public String toString() {
    StringWriter text = new StringWriter();
    try (CsvWriter out =
        CsvWriter.builder().lineDelimiter(de.siegmar.fastcsv.writer.LineDelimiter.LF).build(text)) {
      rows.forEach(out::writeRecord);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
