package dev.cdo2.io;

import dev.cdo2.input.Curves;
import dev.cdo2.input.Spelling;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.market.CreditCurve;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The columns of a table of names that hold their credit curves, in one of the accepted forms. */
final class CurveColumns {
  private static final Pattern PROBABILITY =
      Pattern.compile(
          "pd[ _-]*(\\d+(?:\\.\\d+)?)[ _]*(y|yr|m|mo)[ (]*%?\\)?", Pattern.CASE_INSENSITIVE);

  private final Table table;
  private final OptionalInt hazard;

  /** Columns by time in years. */
  private final NavigableMap<Double, Integer> probabilities = new TreeMap<>();

  CurveColumns(Table table) {
    this.table = table;
    hazard = table.find("hazard", "hazard rate", "intensity");
    for (int column : table.free()) {
      Matcher title = PROBABILITY.matcher(table.title(column));
      if (title.matches()) {
        double years =
            Double.parseDouble(title.group(1))
                / (Spelling.key(title.group(2)).startsWith("m") ? 12 : 1);
        Integer other = probabilities.put(years, table.take(column));
        if (other != null) {
          throw table.error(
              "columns "
                  + table.titles(List.of(other, column))
                  + " are for the same time; remove one");
        }
      }
    }
    if (hazard.isEmpty() && probabilities.isEmpty()) {
      throw table.error(
          "no column holds a credit curve among "
              + table.titles(table.free())
              + "; add hazard, or pd_1y, pd_2y and so on");
    }
  }

  CreditCurve read(Row row) {
    List<Map.Entry<Double, Integer>> points =
        probabilities.entrySet().stream()
            .filter(point -> !table.isGap(row, point.getValue()))
            .toList();
    boolean hasHazard =
        hazard.isPresent() && (probabilities.isEmpty() || !table.isGap(row, hazard.getAsInt()));
    if (hasHazard == !points.isEmpty()) {
      throw row.error(
          hasHazard
              ? "it has both a hazard and default probabilities; keep one"
              : "it has no credit curve; fill in at least one point");
    }
    if (hasHazard) {
      return CreditCurve.ofHazard(table.number(row, hazard.getAsInt(), Curves::hazard));
    }
    double[] times = points.stream().mapToDouble(Map.Entry::getKey).toArray();
    double[] values =
        points.stream().mapToDouble(point -> table.number(row, point.getValue())).toArray();
    // Point by point, so that a refusal names the column at fault.
    for (int i = 0; i < times.length; i++) {
      int from = Math.max(0, i - 1);
      int to = i + 1;
      table
          .at(row, points.get(i).getValue())
          .check(
              () ->
                  CreditCurve.ofDefaultProbabilities(
                      Arrays.copyOfRange(times, from, to), Arrays.copyOfRange(values, from, to)));
    }
    return row.check(() -> CreditCurve.ofDefaultProbabilities(times, values));
  }
}
