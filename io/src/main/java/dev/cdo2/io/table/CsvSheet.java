package dev.cdo2.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.text.Room;
import dev.cdo2.io.text.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads delimited text, with the separator that it turns out to use. */
final class CsvSheet {
  private static final int SAMPLE_ROWS = 40;
  private static final int SAMPLE_CHARACTERS = 1 << 18;

  /** Excel's hint of the separator. */
  private static final Pattern HINT =
      Pattern.compile("\\A\"?sep=([^\"\\r\\n])", Pattern.CASE_INSENSITIVE);

  private CsvSheet() {}

  static Sheet read(Path file, byte[] bytes, Room room) {
    Supplier<Reader> text = () -> TextFiles.decode(file, bytes);
    try {
      String sample = sample(text.get());
      Matcher hint = HINT.matcher(sample);
      boolean hinted = hint.find();
      char separator = hinted ? hint.group(1).charAt(0) : separator(file, sample);
      checkQuotes(file, new BufferedReader(text.get()), separator);
      List<Row> rows = parse(file, text.get(), separator, Integer.MAX_VALUE, room);
      return new Sheet("", rows.subList(hinted ? 1 : 0, rows.size()), separator, false, Set.of());
    } catch (CsvParseException | IOException e) {
      if (e.getCause() instanceof InvalidInputException refusal) {
        throw refusal;
      }
      throw Checks.invalid(
          "%s cannot be read as CSV; save it again, with no cell of many megabytes", file);
    }
  }

  private static String sample(Reader text) throws IOException {
    CharBuffer sample = CharBuffer.allocate(SAMPLE_CHARACTERS);
    int count = 0;
    while (count >= 0 && sample.hasRemaining()) {
      count = text.read(sample);
    }
    return sample.flip().toString();
  }

  /**
   * The separator that gives most rows the same number of cells; a comma only if it does better.
   */
  private static char separator(Path file, String sample) throws IOException {
    char best = ',';
    long bestRows = 0;
    for (char candidate : new char[] {'\t', ';', '|', ','}) {
      Map<Integer, Long> byLength =
          parse(file, new StringReader(sample), candidate, SAMPLE_ROWS, new Room(file)).stream()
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

  private static List<Row> parse(Path file, Reader text, char separator, int most, Room room)
      throws IOException {
    List<Row> rows = new ArrayList<>();
    String source = file.toString();
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder().fieldSeparator(separator).ofCsvRecord(text)) {
      for (Iterator<CsvRecord> records = reader.iterator();
          rows.size() < most && records.hasNext(); ) {
        CsvRecord record = records.next();
        new Row(
                source,
                (int) record.getStartingLineNumber(),
                record.getFields().stream().map(TextFiles::trim).toList())
            .addTo(rows, room);
      }
    }
    return rows;
  }

  /**
   * The parser lets a quote that is never closed swallow the rows after it. Such a quote runs to
   * the end of the file, or to a stray quote rows later: one with text after it, or one that leaves
   * between the two a line with as many separators as the row that opened it.
   */
  private static void checkQuotes(Path file, BufferedReader text, char separator)
      throws IOException {
    int opened = 0;
    int number = 0;
    long separators = 0;
    for (String line = text.readLine(); line != null; line = text.readLine()) {
      number++;
      if (opened > 0
          && separators > 0
          && count(line, separator) == separators
          && holdsNumbers(line, separator)) {
        break;
      }
      for (int at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
        if (opened == 0) {
          opened = at == 0 || line.charAt(at - 1) == separator ? number : 0;
          separators = count(line, separator);
        } else if (line.startsWith("\"", at + 1)) {
          at++;
        } else if (opened == number || endsCell(line, at + 1, separator)) {
          opened = 0;
        } else {
          throw unclosed(file, opened);
        }
      }
    }
    if (opened > 0) {
      throw unclosed(file, opened);
    }
  }

  private static long count(String line, char separator) {
    return line.chars().filter(c -> c == separator).count();
  }

  private static boolean holdsNumbers(String line, char separator) {
    List<String> cells = List.of(line.split(Pattern.quote(String.valueOf(separator)), -1));
    // The line on which a cell of several lines ends goes on with that row's own numbers.
    return cells.stream()
        .takeWhile(cell -> !cell.contains("\""))
        .anyMatch(cell -> NumberStyle.isNumber(cell.strip()));
  }

  private static boolean endsCell(String line, int from, char separator) {
    int end = line.indexOf(separator, from);
    return line.substring(from, end < 0 ? line.length() : end).isBlank();
  }

  private static InvalidInputException unclosed(Path file, int row) {
    return Checks.invalid(
        "%s, row %d: a quote opens a cell and is not closed, which would swallow the rows after it; close it or remove it",
        file, row);
  }
}
