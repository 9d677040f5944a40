package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.math.Cholesky;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.table.Titles;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Reads {@code market.correlation.matrix}: a table with a row and a column for each name, of which
 * one triangle may be empty.
 */
final class MatrixReader {
  private static final double ROUNDING = 1e-6;

  private MatrixReader() {}

  /**
   * Gives a market these names, each on a factor of its own. The matrix's least eigenvalue stays
   * with the names as their own risk, which keeps their probabilities smooth in the factors.
   */
  static void read(
      Json source, List<Credit> credits, Names names, Market.Builder market, Findings findings) {
    source.check(
        () -> {
          Limits.count("names under a correlation matrix", credits.size(), Limits.FACTORS);
          return credits;
        });
    Table table =
        Tables.open(
            source, new TableKind(List.of(title -> !names.labels.matching(title).isEmpty())));
    double[][] matrix = matrix(table, credits, names.labels, findings);
    if (!Cholesky.isSemiDefinite(matrix)) {
      throw table.error(
          "no names can have these correlations; make the matrix positive semi-definite");
    }
    double own = 0;
    for (double step = 0.5; step > 1e-6; step /= 2) {
      own += Cholesky.isSemiDefinite(without(own + step, matrix)) ? step : 0;
    }
    own *= 0.999;
    market.correlation(new Correlation.Factors(without(own, matrix)));
    for (int i = 0; i < matrix.length; i++) {
      double[] loadings = new double[matrix.length];
      loadings[i] = Math.sqrt(1 - own);
      market.credit(credits.get(i).withLoadings(loadings));
    }
    table.free().forEach(table::pass);
    table.finish(findings, List.of());
  }

  private static double[][] matrix(
      Table table, List<Credit> credits, Labels labels, Findings findings) {
    OptionalInt titled = table.find(Titles.NAME);
    int labelled = titled.orElse(0);
    Map<String, Row> rows = new HashMap<>();
    Map<String, Integer> columns = new HashMap<>();
    for (Row row : table.rows()) {
      table.checkWhole(row);
      if (!labels.matching(row.cell(labelled)).isEmpty()
          && rows.put(labels.resolve(row.cell(labelled), row), row) != null) {
        throw row.error("name \"" + row.cell(labelled) + "\" has two rows; keep one");
      }
    }
    for (int column : table.free()) {
      if (column != labelled
          && !labels.matching(table.title(column)).isEmpty()
          && columns.put(labels.resolve(table.title(column), table), table.take(column)) != null) {
        throw table.error("name \"" + table.title(column) + "\" has two columns; keep one");
      }
    }
    table.pass(labelled);
    Numbers numbers =
        Numbers.together(
            table, Quantity.CORRELATION, columns.values().stream().sorted().toList(), findings);
    double[][] matrix = new double[credits.size()][credits.size()];
    for (int i = 0; i < matrix.length; i++) {
      String name = credits.get(i).name();
      Row row = rows.get(name);
      if (row == null || !columns.containsKey(name)) {
        throw table.error(
            "name \""
                + name
                + "\" has no "
                + (row == null ? "row" : "column")
                + "; give every name of the market both");
      }
      for (int k = 0; k <= i; k++) {
        String other = credits.get(k).name();
        matrix[i][k] =
            entry(
                table,
                numbers,
                row,
                Objects.requireNonNull(columns.get(other)),
                Objects.requireNonNull(rows.get(other)),
                Objects.requireNonNull(columns.get(name)));
        matrix[k][i] = matrix[i][k];
      }
    }
    return matrix;
  }

  private static double entry(
      Table table, Numbers numbers, Row row, int column, Row mirrorRow, int mirrorColumn) {
    boolean diagonal = column == mirrorColumn;
    if (row.isGap(column)) {
      if (!diagonal && mirrorRow.isGap(mirrorColumn)) {
        throw table
            .at(row, column)
            .error("this correlation and its mirror image are both empty; give one");
      }
      return diagonal ? 1 : entry(table, numbers, mirrorRow, mirrorColumn, row, column);
    }
    double value =
        numbers.get(
            row,
            column,
            given ->
                Checks.between(
                    "a correlation",
                    Math.abs(given) > 1 + ROUNDING ? given : Math.clamp(given, -1, 1),
                    -1,
                    1,
                    "write 30% as 0.3"));
    double mirror =
        diagonal ? 1 : mirrorRow.isGap(mirrorColumn) ? value : numbers.get(mirrorRow, mirrorColumn);
    if (Math.abs(value - mirror) > ROUNDING) {
      throw table
          .at(row, column)
          .error(
              "found "
                  + Checks.show(value)
                  + (diagonal
                      ? " on the diagonal; write 1"
                      : ", and "
                          + Checks.show(mirror)
                          + " in its mirror image; make the matrix symmetric"));
    }
    return diagonal ? 1 : value;
  }

  /** The correlations of what is left when each name's variance loses an independent share. */
  private static double[][] without(double own, double[][] matrix) {
    return IntStream.range(0, matrix.length)
        .mapToObj(
            i ->
                IntStream.range(0, matrix.length)
                    .mapToDouble(k -> i == k ? 1 : matrix[i][k] / (1 - own))
                    .toArray())
        .toArray(double[][]::new);
  }
}
