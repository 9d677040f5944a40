package dev.cdo2.io.read;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import java.time.Period;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads tenors as people spell them: {@code 5Y}, {@code 5 Yr}, {@code 6 Mo}, {@code 1W}, {@code
 * 0.5y}.
 */
public final class Tenors {
  /** Groups 1 and 2 are the number and the unit. */
  static final String PATTERN =
      "(\\d{1,3}(?:[.,]\\d+)?)[ _-]*(y(?:rs?|ears?)?|m(?:os?|ths?|onths?)?|w(?:ks?|eeks?)?|d(?:ays?)?)";

  private static final Pattern WHOLE = Pattern.compile(PATTERN, Pattern.CASE_INSENSITIVE);

  private Tenors() {}

  public static boolean isTenor(String text) {
    return WHOLE.matcher(text).matches();
  }

  /** The tenor in a title such as {@code Spread5y}, if it has one. */
  public static Optional<Period> within(String title) {
    return CurveTitles.TENOR
        .matcher(title)
        .results()
        .findFirst()
        .map(tenor -> parse(tenor.group()));
  }

  /** As {@link #parse}, but a number with no unit is years. */
  public static Period parseOrYears(String text) {
    return parse(text.matches("[\\d.,]+") ? text + "Y" : text);
  }

  public static Period parse(String text) {
    if (Set.of("on", "overnight").contains(Spelling.key(text))) {
      return Period.ofDays(1);
    }
    Matcher tenor = WHOLE.matcher(text);
    if (tenor.matches()) {
      char unit = Character.toLowerCase(tenor.group(2).charAt(0));
      double count =
          Double.parseDouble(tenor.group(1).replace(',', '.'))
              * (unit == 'y' ? 12 : unit == 'w' ? 7 : 1);
      if ((count >= 1 || unit == 'm') && count == (int) count) {
        return unit == 'y' || unit == 'm'
            ? Period.ofMonths((int) count)
            : Period.ofDays((int) count);
      }
    }
    throw Checks.invalid("\"%s\" is not a tenor; write one such as 1W, 6M or 5Y", text);
  }

  @SuppressWarnings("JavaPeriodGetDays") // A tenor has months or days, never both.
  public static double years(Period tenor) {
    return tenor.toTotalMonths() / 12.0 + tenor.getDays() / 365.0;
  }

  /** One spelling for each tenor. */
  @SuppressWarnings("JavaPeriodGetDays") // A tenor has months or days, never both.
  static String plain(Period tenor) {
    return tenor.getDays() > 0
        ? tenor.getDays() + "D"
        : CdsDates.label((int) tenor.toTotalMonths());
  }
}
