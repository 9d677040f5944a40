package dev.cdo2.io.table;

import dev.cdo2.io.text.Place;
import java.util.List;

/**
 * One line of a table, trimmed.
 *
 * @param where such as {@code names.csv, row 7}
 */
public record Row(String where, List<String> cells) implements Place {
  /** A cell's text; empty past the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }
}
