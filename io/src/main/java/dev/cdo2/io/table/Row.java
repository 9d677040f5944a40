package dev.cdo2.io.table;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.io.text.Place;
import dev.cdo2.io.text.Room;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One line of a table, trimmed.
 *
 * @param source such as {@code names.csv}
 * @param number its number there, from 1; 0 if the source is the row's whole place
 * @param rounded the columns whose numbers a workbook holds otherwise than it shows
 */
public record Row(String source, int number, List<String> cells, Set<Integer> rounded)
    implements Place {
  private static final Set<String> GAPS =
      Set.of(
          "",
          "-",
          "--",
          "#n/a",
          "n/a",
          "na",
          "#n/a n/a",
          "#nv",
          "nd1",
          "nd2",
          "nd3",
          "nd4",
          "nd5",
          "–",
          "—");

  private static final Set<String> YES = Set.of("yes", "y", "true", "1", "x");

  /** A loan's status, in words and in the regulators' codes. */
  private static final Set<String> DEFAULTED =
      Set.of("defaulted", "default", "in default", "charged off", "dflt", "ndft", "dtcr", "dadb");

  private static final Set<String> NO =
      Set.of("no", "n", "false", "0", "performing", "current", "perf", "arre", "rnar", "rarr");

  Row(String source, int number, List<String> cells) {
    this(source, number, cells, Set.of());
  }

  @Override
  public String where() {
    return number == 0 ? source : source + ", row " + number;
  }

  /** A cell's text; empty past the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** The first cell that is not empty. */
  String label() {
    return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
  }

  boolean hasNumbers() {
    return cells.stream().anyMatch(NumberStyle::isNumber);
  }

  /** This row with every cell emptied but those of some columns. */
  Row keeping(IntPredicate columns) {
    return IntStream.range(0, cells.size()).allMatch(c -> columns.test(c) || cells.get(c).isEmpty())
        ? this
        : new Row(
            source,
            number,
            IntStream.range(0, cells.size())
                .mapToObj(c -> columns.test(c) ? cells.get(c) : "")
                .toList(),
            rounded);
  }

  /** Adds this row to a sheet's, unless it is blank or the sheet too large. */
  void addTo(List<Row> rows, Room room) {
    if (filled() > 0) {
      rows.add(this);
      room.take(2 + (int) filled(), cells.stream().mapToLong(cell -> 4 + cell.length()).sum());
    }
    if (rows.size() > Room.MOST_ROWS) {
      throw error(
          String.format(
              Locale.ROOT,
              "a table has a limit of %,d names and %,d rows; use fewer",
              Limits.NAMES,
              Room.MOST_ROWS));
    }
  }

  /** Whether a cell is empty, or holds a spreadsheet's or a regulator's word for no value. */
  public boolean isGap(int column) {
    // The regulators' fourth code goes on to say when the data will come.
    return GAPS.contains(cell(column).toLowerCase(Locale.ROOT))
        || cell(column).startsWith("ND4-")
        || isZero(column);
  }

  /** Whether a cell is an accounting format's dash. */
  public boolean isZero(int column) {
    return NumberStyle.isZeroAsDash(cell(column));
  }

  /** What a cell says if it is a word for yes or no. A gap is a no. */
  public Optional<Boolean> answer(int column) {
    String word = cell(column).toLowerCase(Locale.ROOT);
    return isGap(column) || NO.contains(word)
        ? Optional.of(false)
        : YES.contains(word) || DEFAULTED.contains(word) ? Optional.of(true) : Optional.empty();
  }

  /** Whether a cell is a code for no value that could be no label. */
  public boolean isNoData(int column) {
    return isGap(column) && !cell(column).equalsIgnoreCase("na");
  }

  public boolean saysDefaulted(int column) {
    return DEFAULTED.contains(cell(column).toLowerCase(Locale.ROOT));
  }

  /** Whether the table has a column, and this row a value in it. */
  public boolean has(OptionalInt column) {
    return column.isPresent() && !isGap(column.getAsInt());
  }

  public boolean isNumber(int column) {
    return NumberStyle.isNumber(cell(column));
  }

  /** Whether a cell is a number, or money such as 10m. */
  public boolean isAmount(int column) {
    return NumberStyle.isAmount(cell(column));
  }

  /** Whether a cell says that it is in basis points. */
  public boolean isInBasisPoints(int column) {
    return NumberStyle.power(cell(column)) == NumberStyle.BASIS_POINTS;
  }

  /** Whether it has a label such as Total, and was kept because its figures sum nothing up. */
  public boolean isLikeSummary() {
    return Margins.isLikeSummary(label());
  }
}
