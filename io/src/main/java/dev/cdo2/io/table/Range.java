package dev.cdo2.io.table;

import dev.cdo2.internal.input.Checks;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A block of cells, with rows counted from 1 and columns from 0. Both ends are inside it. */
record Range(int top, int left, int bottom, int right) {
  private static final String CORNER = "([A-Z]{0,3})(\\d{0,7})";
  private static final Pattern BLOCK = Pattern.compile(CORNER + "(?::" + CORNER + ")?");

  /**
   * Reads {@code B7:F10}. A missing end is open, as in {@code B7}, {@code B7:F} and {@code 7:10}.
   */
  static Range parse(String text) {
    Matcher block = BLOCK.matcher(text.replaceAll("[$ ]", "").toUpperCase(Locale.ROOT));
    if (block.matches() && !(block.group(1) + block.group(2)).isEmpty()) {
      String right = Objects.requireNonNullElse(block.group(3), "");
      String bottom = Objects.requireNonNullElse(block.group(4), "");
      Range range =
          new Range(
              block.group(2).isEmpty() ? 1 : Integer.parseInt(block.group(2)),
              Math.max(0, column(block.group(1))),
              bottom.isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(bottom),
              right.isEmpty() ? Integer.MAX_VALUE : column(right));
      if (range.top <= range.bottom && range.left <= range.right) {
        return range;
      }
    }
    throw Checks.invalid(
        "\"%s\" is not a range; write one such as B7:F10, from the first title to the last cell",
        text);
  }

  /** The column of a reference such as {@code AB12}; -1 if it has no letters. */
  static int column(String reference) {
    int column = 0;
    for (int i = 0; i < reference.length() && Character.isLetter(reference.charAt(i)); i++) {
      column = 26 * column + reference.charAt(i) - 'A' + 1;
    }
    return column - 1;
  }

  static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }

  @Override
  public String toString() {
    return letters(left) + top + ":" + letters(right) + bottom;
  }
}
