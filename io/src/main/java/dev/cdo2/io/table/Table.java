package dev.cdo2.io.table;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Spelling;
import dev.cdo2.io.text.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A header and rows of text, from a CSV file, a workbook or a JSON array. */
public final class Table implements Place {
  private static final int MOST_ROWS = 5_000_000;
  private static final Set<String> GAPS =
      Set.of("", "-", "--", "#n/a", "n/a", "na", "#n/a n/a", "#nv");

  private static final Set<String> YES = Set.of("yes", "y", "true", "1", "x", "defaulted");
  private static final Set<String> NO = Set.of("no", "n", "false", "0");

  private final String where;
  private final List<String> header;
  private final List<Row> rows;
  private final NumberStyle numbers;
  private final boolean inline;
  private final Map<String, Integer> mapped = new LinkedHashMap<>();
  private final BitSet ignored = new BitSet();
  private final BitSet used = new BitSet();

  Table(String where, List<String> header, List<Row> rows, NumberStyle numbers, boolean inline) {
    this.where = where;
    this.header = new ArrayList<>(header);
    this.rows = rows;
    this.numbers = numbers;
    this.inline = inline;
    if (rows.isEmpty()) {
      throw error("the table has no rows; give a header and at least one row");
    }
  }

  static void checkSize(Row row, int count) {
    if (count > MOST_ROWS) {
      throw row.error("the table is past the limit of " + MOST_ROWS + " rows; use fewer");
    }
  }

  /** A number that was never text, written so that no decimal style can misread it. */
  static String numberCell(double number) {
    String text = BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    return text.matches("-?[1-9]\\d{0,2}\\.\\d{3}") ? text + "0" : text;
  }

  /** Gives a column the title that the deal file wants it to have. */
  void rename(String title, String newTitle) {
    int column = titled(title);
    header.set(column, newTitle);
    mapped.put(Spelling.key(newTitle), column);
  }

  void ignore(String title) {
    ignored.set(titled(title));
  }

  private int titled(String title) {
    return IntStream.range(0, header.size())
        .filter(c -> header.get(c).equalsIgnoreCase(title))
        .findFirst()
        .orElseThrow(
            () ->
                Checks.invalid(
                    "%s has no column \"%s\"; %s", where, title, Spelling.suggest(title, header)));
  }

  @Override
  public String where() {
    return where;
  }

  public List<Row> rows() {
    return rows;
  }

  public String title(int column) {
    return header.get(column);
  }

  /** The columns that have a title and are neither taken nor ignored. */
  public List<Integer> free() {
    return IntStream.range(0, header.size())
        .filter(c -> !used.get(c) && !ignored.get(c) && !header.get(c).isEmpty())
        .boxed()
        .toList();
  }

  /** Marks a column as read. */
  public int take(int column) {
    used.set(column);
    return column;
  }

  /** Takes the column with the role as its title, or else with one of its other spellings. */
  public OptionalInt find(String role, String... spellings) {
    Integer chosen = mapped.get(Spelling.key(role));
    List<Integer> found = chosen != null ? List.of(chosen) : matching(List.of(role));
    if (found.isEmpty()) {
      found = matching(List.of(spellings));
    }
    if (found.size() > 1) {
      throw error(
          "columns "
              + titles(found)
              + " could each be "
              + role
              + "; remove one, or "
              + howToMap(role));
    }
    return found.stream().mapToInt(this::take).findFirst();
  }

  private List<Integer> matching(List<String> spellings) {
    List<String> keys = spellings.stream().map(Spelling::key).toList();
    return free().stream().filter(c -> keys.contains(Spelling.key(header.get(c)))).toList();
  }

  public int require(String role, String... spellings) {
    return find(role, spellings)
        .orElseThrow(
            () ->
                error(
                    "no column is titled \""
                        + role
                        + "\" among "
                        + titles(free())
                        + "; add it, or "
                        + howToMap(role)));
  }

  public static String howToMap(String role) {
    return "give the table as {\"file\": ..., \"columns\": {\"" + role + "\": \"its title\"}}";
  }

  public String titles(List<Integer> columns) {
    return columns.stream()
        .limit(20)
        .map(c -> "\"" + header.get(c) + "\"")
        .collect(Collectors.joining(", ", "", columns.size() > 20 ? ", ..." : ""));
  }

  /** Reports the columns that were not read: an error in JSON, where it is a misspelt key. */
  public void finish(Findings findings, List<String> known) {
    List<Integer> left = free();
    if (inline && !left.isEmpty()) {
      String key = header.get(left.getFirst());
      throw error("unknown key \"" + key + "\"; " + Spelling.suggest(key, known));
    }
    findings.note(
        where + ": " + rows.size() + " rows; read " + titles(used.stream().boxed().toList()));
    if (!left.isEmpty()) {
      findings.warn(where + ": ignored " + titles(left));
    }
  }

  public Place at(Row row, int column) {
    return () ->
        row.where() + ", " + (inline ? "key" : "column") + " \"" + header.get(column) + "\"";
  }

  /** Whether a cell is empty, or holds a spreadsheet's word for no value. */
  public boolean isGap(Row row, int column) {
    return GAPS.contains(row.cell(column).toLowerCase(Locale.ROOT));
  }

  /** Whether a cell says yes, by a word or with a date. A gap is a no. */
  public boolean isYes(Row row, int column) {
    String word = row.cell(column).toLowerCase(Locale.ROOT);
    if (isGap(row, column) || NO.contains(word)) {
      return false;
    }
    if (!YES.contains(word) && !word.matches("\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}")) {
      throw at(row, column)
          .error("found \"" + word + "\"; write yes, no or the date of the default");
    }
    return true;
  }

  /** Whether the table has a column, and the row a value in it. */
  public boolean has(Row row, OptionalInt column) {
    return column.isPresent() && !isGap(row, column.getAsInt());
  }

  /**
   * A cell's number in its own unit, of which a whole is {@code whole} when it is written with a
   * percent sign.
   */
  public double inUnit(Row row, int column, double whole) {
    return isPercent(row, column)
        ? Math.rint(1e10 * whole * number(row, column)) / 1e10
        : number(row, column);
  }

  public boolean isNumber(Row row, int column) {
    return NumberStyle.isNumber(row.cell(column));
  }

  /** Whether a cell or its column's title has a percent sign. */
  public boolean isPercent(Row row, int column) {
    return header.get(column).contains("%") || row.cell(column).endsWith("%");
  }

  /** A cell's number; a percent sign in it or in its column's title divides it by 100. */
  public double number(Row row, int column) {
    String cell = row.cell(column);
    boolean inPercent = header.get(column).contains("%") && !cell.endsWith("%") && !cell.isEmpty();
    return at(row, column).check(() -> numbers.parse(inPercent ? cell + "%" : cell));
  }

  /** A cell's number, after one of the model's checks. */
  public double number(Row row, int column, DoubleUnaryOperator check) {
    double number = number(row, column);
    return at(row, column).check(() -> check.applyAsDouble(number));
  }
}
