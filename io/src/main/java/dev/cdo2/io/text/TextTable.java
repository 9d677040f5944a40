package dev.cdo2.io.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Lays out cells in columns for a terminal: the first to the left, the others to the right. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable row(List<String> cells) {
    rows.add(cells);
    return this;
  }

  public TextTable row(String... cells) {
    return row(List.of(cells));
  }

  /** A number with thousands separators and the given decimals, never as minus zero. */
  public static String fixed(double number, int decimals) {
    return String.format(Locale.ROOT, "%,." + decimals + "f", number)
        .replaceFirst("^-(?=[0.]*$)", "");
  }

  /** The decimals that show amounts of about this size to six figures. */
  public static int decimalsFor(double size) {
    return Math.clamp(5 - (long) Math.floor(Math.log10(Math.max(size, 1e-12))), 0, 12);
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    rows.forEach(
        row ->
            IntStream.range(0, row.size())
                .forEach(c -> widths[c] = Math.max(widths[c], row.get(c).length())));
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < row.size(); c++) {
        String padding = " ".repeat(widths[c] - row.get(c).length());
        line.append(c == 0 ? row.get(c) + padding : "  " + padding + row.get(c));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
