package dev.cdo2.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.cdo2.input.Checks;
import dev.cdo2.io.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The rows of a delimited text file, with the separator that it turns out to use. */
record CsvRows(List<Row> rows, char separator) {
  private static final int SAMPLE = 40;

  static CsvRows read(Path file, String text) {
    // Excel's hint. The line stays, emptied, so that rows keep their numbers.
    Matcher hint =
        Pattern.compile("\\A\"?sep=([^\"\\r\\n])\"?[^\\r\\n]*", Pattern.CASE_INSENSITIVE)
            .matcher(text);
    boolean hinted = hint.find();
    char separator = hinted ? hint.group(1).charAt(0) : separator(file, text);
    return new CsvRows(
        parse(file, hinted ? text.substring(hint.end()) : text, separator, Integer.MAX_VALUE),
        separator);
  }

  /**
   * The separator that gives most rows the same number of cells; a comma only if it does better.
   */
  private static char separator(Path file, String text) {
    char best = ',';
    long bestRows = 0;
    for (char candidate : new char[] {'\t', ';', '|', ','}) {
      Map<Integer, Long> byLength =
          parse(file, text, candidate, SAMPLE).stream()
              .filter(row -> row.cells().size() > 1)
              .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()));
      long rows = byLength.values().stream().max(Long::compare).orElse(0L);
      if (rows > bestRows) {
        best = candidate;
        bestRows = rows;
      }
    }
    return best;
  }

  private static List<Row> parse(Path file, String text, char separator, int most) {
    List<Row> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder().fieldSeparator(separator).ofCsvRecord(text)) {
      for (Iterator<CsvRecord> records = reader.iterator();
          rows.size() < most && records.hasNext(); ) {
        CsvRecord record = records.next();
        Row row =
            new Row(
                file + ", row " + record.getStartingLineNumber(),
                record.getFields().stream().map(TextFiles::trim).toList());
        if (row.filled() > 0) {
          rows.add(row);
        }
        Table.checkSize(row, rows.size());
      }
    } catch (CsvParseException | IOException e) {
      throw Checks.invalid(
          "%s cannot be read as CSV after row %d; look there for an unclosed quote",
          file, rows.size());
    }
    return rows;
  }

  /** Refuses rows whose cells cannot be lined up with the header's. */
  static void checkLengths(Row header, List<Row> rows) {
    int length = header.cells().size();
    List<Row> tooShort =
        rows.stream()
            .filter(row -> row.cells().size() < length && !header.cell(length - 1).isEmpty())
            .toList();
    // Some programs leave off every trailing empty cell; a single short row is damage.
    if (tooShort.size() == 1) {
      Row row = tooShort.getFirst();
      throw row.error(
          "it has "
              + row.cells().size()
              + " cells and the header has "
              + length
              + "; the file may be truncated, or the row lack a separator");
    }
    for (Row row : rows) {
      if (row.cells().stream().skip(length).anyMatch(cell -> !cell.isEmpty())) {
        throw row.error(
            "it has "
                + row.cells().size()
                + " cells and the header has "
                + length
                + "; put quotes around a cell that holds the separator");
      }
    }
  }
}
