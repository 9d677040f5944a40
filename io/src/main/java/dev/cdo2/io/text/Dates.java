package dev.cdo2.io.text;

import dev.cdo2.internal.input.Checks;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads dates as people and programs spell them. A time of day is dropped. */
public final class Dates {
  /** How a date in figures alone is meant, where its own figures do not say. */
  public enum Order {
    DAY_FIRST,
    MONTH_FIRST
  }

  /** A year of two figures is in this century below this, and otherwise in the last. */
  private static final int PIVOT = 70;

  private static final Pattern TIME =
      Pattern.compile(
          "(?<=\\d)((t|[ ,_:]+)\\d{1,2}:\\d{2}(:\\d{2}([.,]\\d+)?)? ?([ap]m)?|t\\d{4,6}) ?(z|[a-z]{3,4})? ?([+-]\\d{2}(:?\\d{2})?)?(\\[.+])?$");
  private static final Pattern FILLER =
      Pattern.compile(
          "^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\\b|(?<=\\d)(st|nd|rd|th|er)\\b|\\b(of|de)\\b|[年月日]");
  private static final Pattern PART = Pattern.compile("\\d+|\\p{L}+");
  private static final Pattern SHAPE = Pattern.compile("[ ,]*[\\p{L}\\d][\\p{L}\\d ,./'-]*");

  private Dates() {}

  /** The day of a workbook's serial number, in the system that starts in 1900. */
  public static LocalDate ofSerial(long days) {
    return LocalDate.of(1899, 12, 30).plusDays(days);
  }

  /** The date that the text is in each order that makes it one; empty if it is no date. */
  public static Map<Order, LocalDate> readings(String text) {
    Map<Order, LocalDate> readings = new EnumMap<>(Order.class);
    if (text.length() < 5 || text.length() > 80) {
      return readings;
    }
    String day = TIME.matcher(text.toLowerCase(Locale.ROOT)).replaceFirst("");
    String bare = FILLER.matcher(day).replaceAll(" ");
    for (Order order : Order.values()) {
      try {
        if (day.matches("\\d{5}(\\.\\d+)?")) {
          readings.put(order, ofSerial(Long.parseLong(day.substring(0, 5))));
        } else if (SHAPE.matcher(bare).matches()) {
          read(PART.matcher(bare).results().map(MatchResult::group).toList(), order)
              .ifPresent(date -> readings.put(order, date));
        }
      } catch (DateTimeException | NumberFormatException notInThisOrder) {
        readings.remove(order);
      }
    }
    return readings;
  }

  private static Optional<LocalDate> read(List<String> parts, Order order) {
    if (parts.size() == 1 && parts.getFirst().matches("\\d{8}(\\d{6})?")) {
      String all = parts.getFirst();
      int cut = all.matches("(19|2[0-2])\\d\\d(0\\d|1[0-2]).*") ? 4 : 2;
      return read(
          List.of(all.substring(0, cut), all.substring(cut, cut + 2), all.substring(cut + 2, 8)),
          order);
    }
    if (parts.size() != 3) {
      return Optional.empty();
    }
    String a = parts.get(0);
    String b = parts.get(1);
    String c = parts.get(2);
    if (a.matches("\\d{4}")) {
      return date(a, b, c);
    }
    boolean monthFirst = isWord(a) || (!isWord(b) && order == Order.MONTH_FIRST);
    return monthFirst ? date(c, a, b) : date(c, b, a);
  }

  private static boolean isWord(String part) {
    return Character.isLetter(part.charAt(0));
  }

  private static Optional<LocalDate> date(String year, String month, String day) {
    if (!year.matches("\\d\\d|(19|2[0-2])\\d\\d") || day.length() > 2) {
      return Optional.empty();
    }
    int figures = Integer.parseInt(year);
    return Optional.of(
        LocalDate.of(
            figures + (figures >= 100 ? 0 : figures < PIVOT ? 2000 : 1900),
            isWord(month) ? month(month) : Integer.parseInt(month),
            Integer.parseInt(day)));
  }

  /**
   * The month whose name starts with a word, in English or else another European language; or 0.
   */
  private static int month(String word) {
    List<Month> english = months(word, Month::name);
    List<Month> found =
        !english.isEmpty()
            ? english
            : Stream.of("de", "fr", "es", "it", "nl", "pt")
                .flatMap(
                    language ->
                        months(
                            word, each -> each.getDisplayName(TextStyle.FULL, Locale.of(language)))
                            .stream())
                .distinct()
                .toList();
    return word.equals("mrz")
        ? 3
        : word.length() >= 3 && found.size() == 1 ? found.getFirst().getValue() : 0;
  }

  private static List<Month> months(String word, Function<Month, String> name) {
    return Arrays.stream(Month.values())
        .filter(month -> name.apply(month).toLowerCase(Locale.ROOT).startsWith(word))
        .toList();
  }

  /** The orders in which every date among some texts can be read; both if none can. */
  public static Set<Order> orders(Stream<String> texts) {
    Set<Order> orders = EnumSet.allOf(Order.class);
    texts
        .distinct()
        .map(Dates::readings)
        .filter(readings -> !readings.isEmpty())
        .forEach(readings -> orders.retainAll(readings.keySet()));
    return orders.isEmpty() ? EnumSet.allOf(Order.class) : orders;
  }

  /** The different dates that the text can be in the given orders: none, one or two. */
  public static List<LocalDate> meanings(String text, Set<Order> orders) {
    Map<Order, LocalDate> readings = readings(text);
    readings.keySet().retainAll(orders);
    return readings.values().stream().distinct().toList();
  }

  /** The one date that the text can be, or a refusal that gives the remedy for two. */
  public static LocalDate parse(String text, Set<Order> orders, String remedy) {
    List<LocalDate> meanings = meanings(text, orders);
    if (meanings.isEmpty()) {
      throw Checks.invalid(
          "\"%s\" is not a date; write one such as 2031-12-20, as year-month-day", text);
    }
    if (meanings.size() > 1) {
      throw Checks.invalid(
          "\"%s\" is ambiguous: it could be %s or %s; %s",
          text, meanings.getFirst(), meanings.getLast(), remedy);
    }
    return meanings.getFirst();
  }

  /** A date that stands alone. */
  public static LocalDate parse(String text) {
    return parse(text, EnumSet.allOf(Order.class), "write it as year-month-day");
  }
}
