package dev.cdo2.io.table;

import java.util.List;
import java.util.Set;

/**
 * The rows that are not blank in a CSV file or in one sheet of a workbook.
 *
 * @param name empty for a CSV file
 * @param separator that of a CSV file; {@link #NO_SEPARATOR} for a workbook
 */
record Sheet(String name, List<Row> rows, char separator, boolean hidden, Set<Integer> hiddenRows) {
  static final char NO_SEPARATOR = 0;

  /** The part of this sheet in a range. */
  Sheet within(Range range) {
    return new Sheet(
        name,
        rows.stream()
            .filter(row -> row.number() >= range.top() && row.number() <= range.bottom())
            .map(row -> row.keeping(c -> c >= range.left() && c <= range.right()))
            .filter(row -> row.filled() > 0)
            .toList(),
        separator,
        hidden,
        hiddenRows);
  }
}
