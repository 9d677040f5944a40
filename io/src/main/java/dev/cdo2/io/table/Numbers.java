package dev.cdo2.io.table;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Some columns of a table that hold one {@link Quantity}, with the one rule for units. A cell's own
 * unit comes first, then the option {@code units}, then the title's, and last the quantity's. Bare
 * numbers that are unusual in their unit and believable in another are warned of, or refused if
 * nothing gave their unit and they cannot be in it. No unit is ever changed silently.
 */
public final class Numbers {
  /**
   * Two columns of one curve that differ by more than this factor, after allowing for their times,
   * may be in different units.
   */
  private static final double MOST_RATIO = 25;

  /** No spreads or strikes differ by this. */
  private static final double IMPOSSIBLE_RATIO = 120;

  /** A unit suits a column if no more than this share of its numbers are then too large. */
  private static final double STRAYS = 0.1;

  private final Table table;
  private final Quantity quantity;
  private final Map<Integer, Unit> units = new HashMap<>();

  /** By column whose unit no option gives: its bare numbers, without signs or zeros, rising. */
  private final Map<Integer, double[]> bare = new HashMap<>();

  private Numbers(
      Table table, Quantity quantity, Collection<Integer> columns, Predicate<Row> rows) {
    this.table = table;
    this.quantity = quantity;
    for (int column : columns) {
      Optional<Unit> given = table.unitGiven(column, quantity);
      units.put(
          column, given.or(() -> Unit.of(table.title(column), quantity)).orElse(quantity.unit));
      double[] sizes =
          given.isPresent()
              ? new double[0]
              : table.rows().stream()
                  .filter(rows)
                  .mapToDouble(row -> size(row, column))
                  .filter(size -> size > 0)
                  .sorted()
                  .toArray();
      if (sizes.length > 0) {
        bare.put(column, sizes);
      }
    }
  }

  /** One column, if the table has it. */
  public static Numbers of(Table table, Quantity quantity, OptionalInt column, Findings findings) {
    return of(table, quantity, column.stream().boxed().toList(), _ -> true, findings);
  }

  /** Columns that have no order, as a matrix's. */
  public static Numbers together(
      Table table, Quantity quantity, List<Integer> columns, Findings findings) {
    Numbers numbers = new Numbers(table, quantity, columns, _ -> true);
    numbers.judge(columns, false, findings);
    return numbers;
  }

  /**
   * Columns that are judged together, on some of the rows. Those of a curve come in order of time.
   */
  public static Numbers of(
      Table table,
      Quantity quantity,
      List<Integer> columns,
      Predicate<Row> rows,
      Findings findings) {
    Numbers numbers = new Numbers(table, quantity, columns, rows);
    numbers.judge(columns, true, findings);
    return numbers;
  }

  private double size(Row row, int column) {
    try {
      return row.isNumber(column)
              && NumberStyle.power(row.cell(column)) == 0
              && !table.damaged.containsKey(row)
          ? Math.abs(table.scaled(row, column, 0))
          : 0;
    } catch (InvalidInputException _) {
      // The cell is refused when it is read.
      return 0;
    }
  }

  private Unit unit(int column) {
    return Objects.requireNonNull(units.get(column));
  }

  private double[] bare(List<Integer> columns) {
    return columns.stream()
        .flatMapToDouble(column -> Arrays.stream(Objects.requireNonNull(bare.get(column))))
        .sorted()
        .toArray();
  }

  private static double median(double[] rising) {
    return rising[rising.length / 2];
  }

  private void judge(List<Integer> all, boolean curve, Findings findings) {
    List<Integer> columns = all.stream().filter(bare::containsKey).toList();
    for (int k = 1; curve && k < columns.size(); k++) {
      compare(columns.get(k - 1), columns.get(k), findings);
    }
    for (Unit unit : Unit.values()) {
      List<Integer> alike = columns.stream().filter(column -> unit(column) == unit).toList();
      // A column that cannot be in its unit is named alone, so that the others do not hide it.
      List<Integer> stray =
          alike.stream()
              .filter(column -> unit.toFraction(median(bare(List.of(column)))) > quantity.greatest)
              .toList();
      if (!alike.isEmpty()) {
        judge(
            stray.isEmpty()
                    || !suits(
                        unit,
                        bare(alike.stream().filter(column -> !stray.contains(column)).toList()))
                ? alike
                : stray,
            unit,
            findings);
      }
    }
  }

  private void judge(List<Integer> columns, Unit unit, Findings findings) {
    double[] sizes = bare(columns);
    // Where half of the numbers are usual and half impossible, those cells are at fault.
    if (quantity.isUsual(unit.toFraction(median(sizes)))
        || (unit.toFraction(median(sizes)) > quantity.greatest
            && quantity.isUsual(unit.toFraction(sizes[(sizes.length - 1) / 2])))) {
      return;
    }
    List<Unit> others =
        Stream.of(Unit.PERCENT, Unit.FRACTION, Unit.BP)
            .filter(other -> other != unit && suits(other, sizes))
            .toList();
    Optional<Unit> likeliest =
        others.stream()
            .filter(other -> quantity.isUsual(other.toFraction(median(sizes))))
            .findFirst()
            .or(() -> others.stream().filter(_ -> !suits(unit, sizes)).findFirst());
    if (likeliest.isEmpty()) {
      return;
    }
    String found =
        (columns.size() == 1 ? "column " : "columns ")
            + table.titles(columns)
            + (columns.size() == 1 ? " has" : " have")
            + " numbers around "
            + show(median(sizes))
            + example(columns, median(sizes));
    boolean titled =
        columns.stream().allMatch(column -> Unit.of(table.title(column), quantity).isPresent());
    // Tapes often have fractions under "LGD (%)", which would take the losses to a hundredth.
    if (!suits(unit, sizes) && (!titled || quantity == Quantity.LOSS)) {
      throw table.error(
          found
              + ", which looks like "
              + likeliest.get().words
              + " and cannot be "
              + unit.words
              + "; "
              + advice(columns, likeliest.get()));
    }
    findings.doubt(
        table.where()
            + ": "
            + found
            + ", read as "
            + unit.words
            + "; if they are "
            + likeliest.get().words
            + ", "
            + advice(columns, likeliest.get())
            + ", and if not, with \""
            + unit.option
            + "\" there");
  }

  /** A row that has a size, if rows have numbers. */
  private String example(List<Integer> columns, double size) {
    return table.rows().stream()
        .filter(
            row ->
                row.number() > 0
                    && !table.origins.containsKey(row)
                    && columns.stream().anyMatch(column -> size(row, column) == size))
        .findFirst()
        .map(row -> " (as in row " + row.number() + ")")
        .orElse("");
  }

  private boolean suits(Unit unit, double[] sizes) {
    return sizes.length > 0
        && quantity.isBelievable(unit.toFraction(median(sizes)))
        && unit.toFraction(sizes[(int) Math.ceil((1 - STRAYS) * sizes.length) - 1])
            <= quantity.greatest;
  }

  /** Two neighbours on a curve, on the rows that have both. */
  private void compare(int earlier, int later, Findings findings) {
    double[] ratios =
        table.rows().stream()
            .mapToDouble(
                row ->
                    unit(later).toFraction(size(row, later))
                        / unit(earlier).toFraction(size(row, earlier)))
            .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
            .sorted()
            .toArray();
    // A probability or an upfront also grows with its time.
    double growth = quantity == Quantity.PROBABILITY || quantity == Quantity.UPFRONT ? 3 : 1;
    double apart = ratios.length == 0 ? 0 : Math.abs(Math.log(median(ratios) / growth));
    // A detachment point lies above its attachment point, by any factor up to that.
    boolean impossible =
        quantity == Quantity.STRIKE
            ? apart > Math.log(IMPOSSIBLE_RATIO) || (apart > Math.log(2) && median(ratios) < 1)
            : quantity == Quantity.SPREAD && apart > Math.log(IMPOSSIBLE_RATIO);
    if (impossible || (quantity != Quantity.STRIKE && apart > Math.log(MOST_RATIO))) {
      String fault =
          "column "
              + table.describe(later)
              + " is about "
              + show(median(ratios))
              + " times column "
              + table.describe(earlier)
              + ", so they may be in different units; say which by giving the table as {\"file\": ..., \"units\": {\"its title\": \"%\"}}, or with \"bp\" or \"fraction\"";
      if (impossible) {
        throw table.error(fault);
      }
      findings.doubt(table.where() + ": " + fault);
    }
  }

  private static String show(double number) {
    return Checks.show(new BigDecimal(number, new MathContext(2)).doubleValue());
  }

  private String advice(List<Integer> columns, Unit unit) {
    return columns.stream()
        .map(table.given::get)
        .distinct()
        .map(title -> "\"" + title.replace("\"", "\\\"") + "\": \"" + unit.option + "\"")
        .collect(Collectors.joining(", ", "give the table as {\"file\": ..., \"units\": {", "}}"));
  }

  /** A cell's number, in the quantity's unit. */
  public double get(Row row, int column) {
    int own = NumberStyle.power(row.cell(column));
    if (own > 0) {
      throw table
          .at(row, column)
          .error("\"" + row.cell(column) + "\" is not a number; write one such as 0.4");
    }
    return table.scaled(row, column, (own < 0 ? own : unit(column).power) - quantity.unit.power);
  }

  /** The same after one of the model's checks. */
  public double get(Row row, int column, DoubleUnaryOperator check) {
    double number = get(row, column);
    return table.at(row, column).check(() -> check.applyAsDouble(number));
  }

  /** That of its one column; empty if there is no such column, or a gap. */
  public Optional<Double> find(Row row, DoubleUnaryOperator check) {
    return units.keySet().stream()
        .filter(column -> !row.isGap(column))
        .findFirst()
        .map(column -> get(row, column, check));
  }

  /** For a message: the unit in which each column's bare numbers are read. */
  public Stream<String> readings() {
    return bare.keySet().stream()
        .sorted()
        .map(column -> table.describe(column) + " as " + unit(column).words);
  }

  /** Whether nothing says what unit a cell is in. */
  public boolean isBare(Row row, int column) {
    return bare.containsKey(column)
        && Unit.of(table.title(column), quantity).isEmpty()
        && NumberStyle.power(row.cell(column)) == 0;
  }
}
