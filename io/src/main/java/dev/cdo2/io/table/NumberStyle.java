package dev.cdo2.io.table;

import dev.cdo2.internal.input.Checks;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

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
  private static final String CURRENCY =
      "(?:US|AU?|CA?|HK|NZ|S|R)?\\$|\\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|HKD|SGD|CNY";
  private static final Pattern DECORATION =
      Pattern.compile(CURRENCY + "|(?<=\\d)[ '’](?=\\d{3}(?!\\d))");

  /** A unit after a number; the group that matches gives its power of ten in {@link #POWERS}. */
  private static final Pattern UNIT =
      Pattern.compile(
          "(?<=[\\d.,)]) *(?:(bps?|basis points?)|(%|pct|percent|pts?|points?)|(k)|(m|mm|mn|mio|million)|(bn|billion))\\.?(?=\\)?$)",
          Pattern.CASE_INSENSITIVE);

  private static final int[] POWERS = {0, -4, -2, 3, 6, 9};
  static final int BASIS_POINTS = -4;

  /** What an accounting format shows for 0: no value where one is optional, and otherwise 0. */
  static final String ZERO_AS_DASH = "$-";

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

  /** Whether a cell is a number, perhaps in percent or basis points. {@code 6M} is a tenor. */
  static boolean isNumber(String cell) {
    return isAmount(cell) && power(cell) <= 0;
  }

  /** Whether it is that, or money in thousands, millions or billions. */
  static boolean isAmount(String cell) {
    if (cell.chars().noneMatch(Character::isDigit)) {
      return false;
    }
    String bare = bare(cell);
    return POINT.matcher(bare).matches() || COMMA.matcher(bare).matches();
  }

  static boolean isZeroAsDash(String cell) {
    return cell.length() > 1 && cell.contains("-") && plain(cell).equals("-");
  }

  /** The power of ten of a cell's unit; 0 if it has none. */
  static int power(String cell) {
    if (cell.isEmpty() || Character.isDigit(cell.charAt(cell.length() - 1))) {
      return 0;
    }
    Matcher unit = UNIT.matcher(plain(cell));
    return unit.find()
        ? POWERS[
            IntStream.range(1, POWERS.length)
                .filter(g -> unit.group(g) != null)
                .findFirst()
                .orElse(0)]
        : 0;
  }

  static String withoutCurrency(String text) {
    return DECORATION.matcher(text).replaceAll("");
  }

  private static String plain(String cell) {
    return withoutCurrency(cell).strip().replace('−', '-');
  }

  /** Without a unit, a currency or spaces between thousands; (5) and 5- are -5. */
  private static String bare(String cell) {
    if (cell.chars().allMatch(c -> c == '.' || (c >= '0' && c <= '9'))) {
      return cell;
    }
    String text = UNIT.matcher(plain(cell)).replaceFirst("");
    return text.startsWith("(") && text.endsWith(")")
        ? "-" + text.substring(1, text.length() - 1).strip()
        : text.endsWith("-")
            ? "-" + text.substring(0, text.length() - 1)
            : text.startsWith("- ") ? "-" + text.substring(1).strip() : text;
  }

  /** A number that was never text, written so that no decimal style can misread it. */
  static String write(BigDecimal number) {
    String text = number.stripTrailingZeros().toPlainString();
    return text.matches("-?[1-9]\\d{0,2}\\.\\d{3}") ? text + "0" : text;
  }

  /** The cell's figures times a power of ten, whatever its unit. */
  double parse(String cell, int power) {
    if (isZeroAsDash(cell)) {
      return 0;
    }
    if (cell.startsWith("=")) {
      throw Checks.invalid(
          "the formula has no value; calculate the workbook in a spreadsheet, and save it again");
    }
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
    return power == 0
        ? Double.parseDouble(plain)
        : new BigDecimal(plain).scaleByPowerOfTen(power).doubleValue();
  }
}
