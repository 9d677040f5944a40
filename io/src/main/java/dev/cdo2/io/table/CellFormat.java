package dev.cdo2.io.table;

import dev.cdo2.io.text.Dates;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * What a workbook's number format makes of a number: a date, a percentage or an amount with a unit.
 * The number keeps all its digits; currency signs, padding and colours are dropped.
 */
final class CellFormat {

  private static final Pattern TOKEN =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general)|.", Pattern.DOTALL);
  private static final Pattern UNIT =
      Pattern.compile(
          "%|bps?|pts?|points?|pct|k|mm|mn|mio|million|bn|billion|[ymwd]|yrs?|years?|mos?|months?",
          Pattern.CASE_INSENSITIVE);

  static final CellFormat GENERAL = new CellFormat("General");

  /** The days by which the system that starts in 1904 is behind. */
  private static final int DAYS_TO_1904 = 1462;

  private static final double LAST_SERIAL = 2_958_465;

  /**
   * A cell as text.
   *
   * @param rounded whether the sheet shows another number than this
   */
  record Shown(String text, boolean rounded) {}

  /**
   * The format for positive numbers, for negative ones, or for zero.
   *
   * @param codes what stands for the number, such as {@code #,##0.00%}
   * @param words the literal text
   */
  private record Section(String codes, String words) {}

  private final List<Section> sections = new ArrayList<>();

  CellFormat(String format) {
    StringBuilder codes = new StringBuilder();
    StringBuilder words = new StringBuilder();
    for (String token : TOKEN.matcher(format + ";").results().map(MatchResult::group).toList()) {
      switch (token.charAt(0)) {
        case ';' -> {
          sections.add(
              new Section(codes.toString().toLowerCase(Locale.ROOT), words.toString().strip()));
          codes.setLength(0);
          words.setLength(0);
        }
        case '"' -> words.append(token.replace("\"", ""));
        case '\\' -> words.append(token.substring(1));
        case '[', '_', '*' -> {}
        case '-', '(', ')', '+', '$', ' ' -> words.append(token);
        default -> codes.append(token.equalsIgnoreCase("general") ? "@" : token);
      }
    }
  }

  /** One of the formats that a workbook uses by number, without spelling it out. */
  static CellFormat builtIn(int id) {
    return new CellFormat(
        switch (id) {
          case 1, 3, 5, 6, 37, 38 -> "0";
          case 2, 4, 7, 8, 39, 40 -> "0.00";
          case 9 -> "0%";
          case 10 -> "0.00%";
          case 11 -> "0.00E+00";
          case 41, 42 -> "0;(0);-";
          case 43, 44 -> "0.00;(0.00);-";
          case 14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58 -> "yyyy-mm-dd";
          default -> "General";
        });
  }

  Shown show(double value, boolean from1904) {
    int position = value < 0 && sections.size() > 1 ? 1 : value == 0 && sections.size() > 2 ? 2 : 0;
    Section section = sections.get(position);
    String codes = section.codes;
    if (codes.matches("[^0#?]*(d|y|mmm).*") && value >= 0 && value <= LAST_SERIAL) {
      // A time that is a rounding error short of midnight shows as the next day.
      return new Shown(
          Dates.ofSerial((long) (value + 5e-6) + (from1904 ? DAYS_TO_1904 : 0)).toString(), false);
    }
    if (position == 2 && !codes.matches(".*[0@].*")) {
      return new Shown(NumberStyle.ZERO_AS_DASH, false);
    }
    boolean percent = codes.contains("%");
    boolean inThousands = codes.matches(".*[0#],+($|[^0#?,].*)");
    String words = NumberStyle.withoutCurrency(section.words).replaceAll("[-()+ ]", "");
    String unit = percent ? "%" : !inThousands && UNIT.matcher(words).matches() ? words : "";
    BigDecimal number = BigDecimal.valueOf(value).movePointRight(percent ? 2 : 0);
    boolean signHidden = position == 1 && !section.words.matches(".*[-(−].*");
    return new Shown(
        NumberStyle.write(number) + unit, inThousands || signHidden || hidesDigits(codes, number));
  }

  private static boolean hidesDigits(String codes, BigDecimal number) {
    if (!codes.matches("[^@/]*[0#][^@/]*")) {
      return false;
    }
    int decimals = codes.replaceFirst("^[^.]*\\.?([0#?]*).*", "$1").length();
    BigDecimal meant = number.round(new MathContext(14)).stripTrailingZeros();
    return codes.contains("e") ? meant.precision() > decimals + 1 : meant.scale() > decimals;
  }
}
