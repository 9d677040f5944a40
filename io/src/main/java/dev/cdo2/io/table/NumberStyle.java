package dev.cdo2.io.table;

import dev.cdo2.input.Checks;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;

/**
 * How a table writes numbers. A cell such as {@code 0,4} or {@code 1,250.5} speaks for itself; one
 * such as {@code 1,250} is read as the rest of the table is, and refused if nothing settles it.
 */
final class NumberStyle {
  static final char UNKNOWN = '?';

  private static final String EXPONENT = "([eE][+-]?\\d{1,4})?";
  private static final Pattern POINT =
      Pattern.compile(
          "[+-]?((\\d+|[1-9]\\d{0,2}(,\\d{2,3}){0,6},\\d{3})(\\.\\d*)?|\\.\\d+)" + EXPONENT);
  private static final Pattern COMMA =
      Pattern.compile("[+-]?((\\d+|[1-9]\\d{0,2}(\\.\\d{3}){1,6})(,\\d*)?|,\\d+)" + EXPONENT);
  private static final Pattern DECORATION =
      Pattern.compile("[$€£¥]|(?<=\\d)[ '’](?=\\d{3}(?!\\d))");

  private final char decimal;

  NumberStyle(char decimal) {
    this.decimal = decimal;
  }

  /** Takes the decimal mark from the cells that admit only one; otherwise the given one. */
  static NumberStyle infer(List<Row> rows, char otherwise) {
    boolean point = false;
    boolean comma = false;
    for (Row row : rows) {
      for (String cell : row.cells()) {
        if ((!point && cell.indexOf('.') >= 0) || cell.indexOf(',') >= 0) {
          String bare = bare(cell);
          boolean asPoint = POINT.matcher(bare).matches();
          boolean asComma = COMMA.matcher(bare).matches();
          point |= asPoint && !asComma;
          comma |= asComma && !asPoint;
        }
      }
    }
    return new NumberStyle(point && comma ? UNKNOWN : point ? '.' : comma ? ',' : otherwise);
  }

  static boolean isNumber(String cell) {
    String bare = bare(cell);
    return POINT.matcher(bare).matches() || COMMA.matcher(bare).matches();
  }

  /** Without a percent sign, currency sign or spaces between thousands; (5) is -5. */
  private static String bare(String cell) {
    String text =
        DECORATION
            .matcher(cell.endsWith("%") ? cell.substring(0, cell.length() - 1) : cell)
            .replaceAll("")
            .strip()
            .replace('−', '-');
    return text.startsWith("(") && text.endsWith(")")
        ? "-" + text.substring(1, text.length() - 1)
        : text;
  }

  /** The cell's value; 40% is 0.4. */
  double parse(String cell) {
    String bare = bare(cell);
    boolean asPoint = POINT.matcher(bare).matches();
    boolean asComma = (!asPoint || decimal != '.') && COMMA.matcher(bare).matches();
    if (!asPoint && !asComma) {
      throw Checks.invalid(
          "%s is not a number; write one such as 0.4",
          cell.isEmpty()
              ? "an empty cell"
              : "\"" + cell.replaceFirst("(?s)(?<=^.{40}).+", "...") + "\"");
    }
    if (asPoint && asComma && decimal == UNKNOWN && (bare.contains(",") || bare.contains("."))) {
      throw Checks.invalid(
          "\"%s\" has either decimals or thousands; say which by giving the table as {\"file\": ..., \"decimal\": \",\"} or with \".\"",
          cell);
    }
    String plain =
        asComma && (!asPoint || decimal == ',')
            ? bare.replace(".", "").replace(',', '.')
            : bare.replace(",", "");
    return cell.endsWith("%")
        ? new BigDecimal(plain).movePointLeft(2).doubleValue()
        : Double.parseDouble(plain);
  }
}
