package dev.cdo2.io.table;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.text.Dates;
import dev.cdo2.io.text.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A header and rows of text, from a CSV file, a workbook or a JSON array. */
public final class Table implements Place {

  private final String where;
  private final List<String> header;

  /** By column: its title in the file, by which the options know it. */
  final List<String> given;

  final NumberStyle numbers;
  final boolean inline;
  private final Map<String, Integer> mapped = new LinkedHashMap<>();
  private final BitSet ignored = new BitSet();

  /** The columns that the options ignore for another use of the same file. */
  final BitSet ignoredElsewhere = new BitSet();

  /** The columns that a reader has {@linkplain #retitle retitled}. */
  private final BitSet retitled = new BitSet();

  /** The table as it was read, before any option; and the rows that its file hides. */
  @Nullable Table raw;

  Set<Integer> hiddenRows = Set.of();

  /** The option {@code units} where it gives one of time. */
  final Map<String, TimeSpan> spans = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  final BitSet used = new BitSet();

  /** The columns by which rows were chosen. */
  final BitSet selected = new BitSet();

  private List<Row> rows;
  private int tenorBeside = -1;

  /** What opening the table left out, for {@link #finish} to warn of. */
  final List<String> remarks = new ArrayList<>();

  /**
   * The rows of a CSV file whose cells cannot be lined up with the header's, each with its fault.
   */
  final Map<Row, String> damaged = new LinkedHashMap<>();

  Optional<Dates.Order> dateOrder = Optional.empty();

  /**
   * The option {@code units}, by title or by quantity; and those of its keys that some column has
   * answered to.
   */
  final Map<String, Unit> units = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  final Set<String> unitsUsed = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  /**
   * In a table that was {@linkplain Reshaping reshaped}: where cells were in the file, and those on
   * which a key's rows differ.
   */
  final IdentityHashMap<Row, Map<Integer, Place>> origins = new IdentityHashMap<>();

  final IdentityHashMap<Row, Map<Integer, String>> conflicts = new IdentityHashMap<>();

  Table(String where, List<String> header, List<Row> rows, NumberStyle numbers, boolean inline) {
    this.where = where;
    this.header = new ArrayList<>(header);
    given = new ArrayList<>(header);
    this.numbers = numbers;
    this.inline = inline;
    this.rows = rows;
    keep(rows);
  }

  /** Another of the same cells, of which nothing has been chosen. */
  Table copy() {
    Table copy = new Table(where, given, rows, numbers, inline);
    copy.remarks.addAll(remarks);
    copy.damaged.putAll(damaged);
    copy.hiddenRows = hiddenRows;
    copy.raw = this;
    return copy;
  }

  void keep(List<Row> kept) {
    if (kept.isEmpty()) {
      throw error("the table has no rows; give a header and at least one row");
    }
    rows = kept;
  }

  /** Gives a column the title that the deal file wants it to have. */
  public void rename(String title, String newTitle) {
    int column = exactly(title);
    if (ignored.get(column)) {
      throw error("column \"" + title + "\" is in both \"columns\" and \"ignore\"; keep one");
    }
    header.set(column, newTitle);
    mapped.values().removeIf(other -> other == column);
    mapped.put(Spelling.key(newTitle), column);
  }

  /** Whether the options have given it its title. */
  public boolean isMapped(int column) {
    return mapped.containsValue(column);
  }

  /** Whether the options have said anything of a column, or of a title. */
  boolean isSettled(String title, String newTitle) {
    return mapped.containsKey(Spelling.key(newTitle))
        || header.stream().noneMatch(title::equalsIgnoreCase)
        || ignored.get(exactly(title));
  }

  public boolean isIgnoredElsewhere(int column) {
    return ignoredElsewhere.get(column);
  }

  /**
   * Gives a column the plain title of its role, with any unit that its own has. Messages keep the
   * file's title.
   */
  public void retitle(int column, String plain) {

    String own =
        Unit.inWords(header.get(column))
            .or(() -> Unit.inWords(given.get(column)))
            .map(unit -> " " + unit.option)
            .orElse("");
    Optional.ofNullable(units.get(header.get(column)))
        .ifPresent(
            unit -> {
              unitsUsed.add(header.get(column));
              units.put(given.get(column), unit);
            });
    mapped.values().removeIf(other -> other == column);
    header.set(column, plain + own);
    mapped.put(Spelling.key(plain), column);
    retitled.set(column);
  }

  private String shown(int column) {
    return (retitled.get(column) ? given : header).get(column);
  }

  /** The unit of time that the option {@code units} gives a column of maturities. */
  public Optional<TimeSpan> timeUnit(int column) {
    return Stream.of(given.get(column), header.get(column), "maturity")
        .flatMap(key -> Stream.ofNullable(spans.get(key)))
        .findFirst();
  }

  /** Lets the option {@code units} name a kind of figure that another use of the file reads. */
  public void allowAnyQuantity() {
    Arrays.stream(Quantity.values()).forEach(quantity -> unitsUsed.add(quantity.word));
  }

  void ignore(String title) {
    pass(exactly(title));
  }

  Optional<Unit> unitGiven(int column, Quantity quantity) {
    Optional<String> key =
        Stream.of(given.get(column), header.get(column), quantity.word)
            .filter(units::containsKey)
            .findFirst();
    key.ifPresent(unitsUsed::add);
    return key.map(units::get);
  }

  int exactly(String title) {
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

  /** A column's title in the file, whatever the deal calls it. */
  public String titleInFile(int column) {
    return given.get(column);
  }

  public String title(int column) {
    return header.get(column);
  }

  /** The columns that have a title, and are neither taken nor ignored nor used to choose rows. */
  public List<Integer> free() {
    return untaken().stream().filter(c -> !selected.get(c)).toList();
  }

  /** A column that chose rows can still be asked for by its title. */
  public List<Integer> untaken() {
    return IntStream.range(0, header.size())
        .filter(c -> !used.get(c) && !ignored.get(c) && !header.get(c).isEmpty())
        .boxed()
        .toList();
  }

  /** The columns that have cells but no title, apart from a first one that only counts the rows. */
  public List<Integer> untitled() {
    int first =
        IntStream.range(0, header.size())
            .filter(c -> !header.get(c).isEmpty())
            .findFirst()
            .orElse(0);
    return IntStream.range(0, rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0))
        .filter(c -> c >= header.size() || header.get(c).isEmpty())
        .filter(c -> rows.stream().anyMatch(row -> !row.isGap(c) && !damaged.containsKey(row)))
        .filter(c -> c > first || !rows.stream().allMatch(row -> row.cell(c).matches("\\d*")))
        .boxed()
        .toList();
  }

  /** A column as a message names it: by its title, or else by its letter. */
  public String describe(int column) {
    return column < header.size() && !header.get(column).isEmpty()
        ? "\"" + shown(column) + "\""
        : Range.letters(column) + " (no title)";
  }

  /** Leaves a column unread, with no warning. */
  public void pass(int column) {
    ignored.set(column);
  }

  /** The orders of day and month that some of its dates can be in. */
  public Set<Dates.Order> dateOrders(Stream<String> dates) {
    return dateOrder.map(Set::of).orElseGet(() -> Dates.orders(dates));
  }

  /** Marks a column as read. */
  public int take(int column) {
    used.set(column);
    return column;
  }

  /** Takes the column with the role as its title, or else with one of its other spellings. */
  public OptionalInt find(String role, String... spellings) {
    Integer chosen = mapped.get(Spelling.key(role));
    List<Integer> found = chosen != null ? List.of(chosen) : titled(List.of(role));
    if (found.isEmpty()) {
      // Earlier spellings are the plainer ones, so "Ticker" is not ambiguous beside "Company name".
      found = titled(Arrays.stream(spellings).filter(each -> !each.endsWith(" name")).toList());
      found = found.isEmpty() ? titled(List.of(spellings)) : found;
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

  /** The same, with the role first among the spellings. */
  public OptionalInt find(List<String> spellings) {
    return find(spellings.getFirst(), spellings.stream().skip(1).toArray(String[]::new));
  }

  /**
   * Takes the column that says when something matures: that of dates, if there is one beside that
   * of tenors.
   */
  public OptionalInt findMaturity() {
    List<Integer> tenors = titled(List.of("tenor", "term", "years"));
    List<Integer> dates =
        titled(Titles.MATURITY).stream()
            .filter(c -> tenors.isEmpty() || rows.stream().anyMatch(row -> !row.isGap(c)))
            .toList();
    if (dates.isEmpty()) {
      return find("tenor", "term", "years");
    }
    // Where a row has no date, its tenor stands in.
    int column = require(Titles.MATURITY);
    if (!tenors.isEmpty()) {
      tenorBeside = take(tenors.getFirst());
    }
    return OptionalInt.of(column);
  }

  /** The column of a row that holds its {@linkplain #findMaturity maturity}. */
  public int maturityOf(Row row, int column) {
    return tenorBeside >= 0 && row.isGap(column) ? tenorBeside : column;
  }

  public int require(List<String> spellings) {
    return require(spellings.getFirst(), spellings.stream().skip(1).toArray(String[]::new));
  }

  /** The free columns that have one of some titles. */
  public List<Integer> titled(List<String> spellings) {
    List<String> keys = spellings.stream().map(Spelling::key).toList();
    return untaken().stream()
        .filter(
            c ->
                keys.contains(
                    Spelling.key(
                        retitled.get(c) ? header.get(c).replaceFirst(" bp$", "") : header.get(c))))
        .toList();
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

  /** How to give a column a role, after the word "by". */
  public String choosing(String role, int column) {
    return "giving the table as {\"file\": ..., \"columns\": {\""
        + role
        + "\": "
        + quoted(column)
        + "}}";
  }

  public String howToGiveUnit(int column, String unit) {
    return "give the table as {\"file\": ..., \"units\": {"
        + quoted(column)
        + ": \""
        + unit
        + "\"}}";
  }

  private String quoted(int column) {
    return "\"" + given.get(column).replace("\"", "\\\"") + "\"";
  }

  public static String howToIgnore(String title) {
    return "give the table as {\"file\": ..., \"ignore\": [\"" + title + "\"]}";
  }

  public String titles(List<Integer> columns) {
    return columns.stream()
        .limit(20)
        .map(this::describe)
        .collect(Collectors.joining(", ", "", columns.size() > 20 ? ", ..." : ""));
  }

  /**
   * Ends the choice of columns, and reports those that were not read: an error for a key in JSON
   * that is nearly a known one.
   */
  public void finish(Findings findings, List<String> known) {
    Leftovers.report(this, findings, known);
  }

  /** Rows that have nothing in the chosen columns belong to something else. */
  public void dropEmptyRows() {
    keep(rows.stream().filter(row -> used.stream().anyMatch(c -> !row.cell(c).isEmpty())).toList());
  }

  /** Refuses a row whose cells cannot be lined up with the header's. */
  public void checkWhole(Row row) {
    if (!damaged.isEmpty() && damaged.containsKey(row)) {
      throw row.error(damaged.get(row));
    }
    conflicts
        .getOrDefault(row, Map.of())
        .forEach(
            (column, fault) -> {
              if (isRead(column)) {
                throw at(row, column).error(fault);
              }
            });
  }

  public Place at(Row row, int column) {
    return origins
        .getOrDefault(row, Map.of())
        .getOrDefault(
            column,
            () -> row.where() + ", " + (inline ? "key" : "column") + " \"" + shown(column) + "\"");
  }

  public boolean isRead(int column) {
    return used.get(column);
  }

  private int power(Row row, int column) {
    int own = NumberStyle.power(row.cell(column));
    return own == 0 && header.get(column).contains("%") ? -2 : own;
  }

  /** A cell's number, where that is no {@link Quantity}. */
  public double number(Row row, int column) {
    if (power(row, column) > 0) {
      throw at(row, column)
          .error("\"" + row.cell(column) + "\" is not a number; write one such as 0.4");
    }
    return amount(row, column);
  }

  /** The same, or money in thousands, millions or billions. */
  public double amount(Row row, int column) {
    return scaled(row, column, power(row, column));
  }

  /** A cell's figures times a power of ten. */
  double scaled(Row row, int column, int power) {
    return at(row, column).check(() -> numbers.parse(row.cell(column), power));
  }
}
