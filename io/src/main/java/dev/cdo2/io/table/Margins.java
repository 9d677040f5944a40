package dev.cdo2.io.table;

import dev.cdo2.InvalidInputException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a table's data from the totals among it and the notes beneath it. */
final class Margins {
  private static final Pattern NOTE =
      Pattern.compile(
          "(?is)([*©†]|(sources?|notes?|generated|exported|printed|prepared|created|disclaimer|copyright|confidential|as of|last updated?|end of (file|report|data)|page \\d)\\b).*");

  /** Labels that no name has. */
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)(totals|(grand|sub)[ -]?totals?\\b.*|(weighted |wtd\\.? )?(average|median)|w(eighte|t)d\\.? avg\\.?):?");

  /** Labels that a name may have too, as Total and SUM do. Their figures decide. */
  private static final Pattern PERHAPS_SUMMARY =
      Pattern.compile(
          "(?i)(totals?\\b.*|.* total|sum|summe|gesamt|avg\\.?|mean|min(imum)?|max(imum)?|count):?");

  private final Row header;
  private final NumberStyle numbers;
  private final boolean freeLabels;

  Margins(Row header, NumberStyle numbers, boolean freeLabels) {
    this.header = header;
    this.numbers = numbers;
    this.freeLabels = freeLabels;
  }

  /** Whether a label is one that a row of totals has. */
  static boolean isLikeSummary(String label) {
    return SUMMARY.matcher(label).matches() || PERHAPS_SUMMARY.matcher(label).matches();
  }

  /** Returns the rows of data, and adds the others to a list. */
  List<Row> data(List<Row> rows, List<Row> left) {
    int end = rows.size();
    while (end > 1 && isNote(rows.get(end - 1), rows.subList(Math.max(0, end - 12), end - 1))) {
      end--;
    }
    List<Row> data = new ArrayList<>();
    int sinceTotal = 0;
    for (int r = 0; r < end; r++) {
      Row row = rows.get(r);
      if (isSummary(
          row, data, sinceTotal, r == end - 1 || isLikeSummary(rows.get(r + 1).label()))) {
        left.add(row);
        sinceTotal = data.size();
      } else {
        data.add(row);
      }
    }
    left.addAll(rows.subList(end, rows.size()));
    return data;
  }

  private boolean isNote(Row row, List<Row> above) {
    String label = row.label();
    if (row.hasNumbers()) {
      return row.filled() == 2
          && (label.endsWith(":") || NOTE.matcher(label).matches())
          && !freeLabels
          && header.filled() > 2
          && isSetOff(row, above);
    }
    long words =
        row.cells().stream().mapToLong(cell -> cell.chars().filter(c -> c == ' ').count()).sum()
            + 1;
    return NOTE.matcher(label).matches()
        || (!freeLabels
            && (label.contains(":") || words >= 8 || (row.filled() == 1 && isSetOff(row, above))));
  }

  /** Whether a blank line, and then at most lines of one cell, come before a row. */
  private static boolean isSetOff(Row row, List<Row> above) {
    int next = row.number();
    for (Row before : above.reversed()) {
      if (before.number() < next - 1) {
        return true;
      }
      if (before.filled() > 1 && !NOTE.matcher(before.label()).matches()) {
        return false;
      }
      next = before.number();
    }
    return false;
  }

  private boolean isSummary(Row row, List<Row> above, int sinceTotal, boolean last) {
    String label = row.label();
    if (!freeLabels && SUMMARY.matcher(label).matches()) {
      return true;
    }
    boolean labelled = isLikeSummary(label);
    if (above.size() < 2 || !(labelled || (last && lacksItsKey(row)))) {
      return false;
    }
    List<Boolean> agree =
        IntStream.range(0, row.cells().size())
            .filter(c -> NumberStyle.isAmount(row.cell(c)))
            .mapToObj(
                c ->
                    summarises(row, c, above)
                        || summarises(row, c, above.subList(sinceTotal, above.size())))
            .toList();
    // One figure above proves nothing by itself where a label may be any words.
    boolean several =
        !freeLabels
            || IntStream.range(0, row.cells().size())
                .anyMatch(
                    c ->
                        NumberStyle.isAmount(row.cell(c))
                            && above.stream()
                                    .filter(each -> NumberStyle.isAmount(each.cell(c)))
                                    .count()
                                > 1);
    return several
        && agree.contains(true)
        && ((last && labelled && !freeLabels) || !agree.contains(false));
  }

  private boolean lacksItsKey(Row row) {
    return row.cells().stream().allMatch(cell -> cell.isEmpty() || NumberStyle.isAmount(cell))
        && IntStream.range(0, header.cells().size())
            .filter(c -> Titles.isKey(header.cell(c)))
            .allMatch(c -> row.cell(c).isEmpty());
  }

  private boolean summarises(Row row, int column, List<Row> rows) {
    DoubleSummaryStatistics all =
        rows.stream()
            .map(each -> each.cell(column))
            .filter(NumberStyle::isAmount)
            .mapToDouble(this::value)
            .summaryStatistics();
    String label = row.label().toLowerCase(Locale.ROOT);
    double expected =
        freeLabels || label.contains("total")
            ? all.getSum()
            : label.startsWith("av") || label.startsWith("mean")
                ? all.getAverage()
                : label.startsWith("min")
                    ? all.getMin()
                    : label.startsWith("max")
                        ? all.getMax()
                        : label.startsWith("count") ? (double) all.getCount() : all.getSum();
    // Sheets round what they show.
    return all.getCount() >= (rows.size() > 1 ? 1 : 2)
        && Math.abs(value(row.cell(column)) - expected) <= 2e-3 * Math.abs(expected);
  }

  private double value(String cell) {
    try {
      return numbers.parse(cell, NumberStyle.power(cell));
    } catch (InvalidInputException ambiguous) {
      return Double.NaN;
    }
  }
}
