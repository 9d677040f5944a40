package dev.cdo2.io.read;

import com.opengamma.strata.basics.ReferenceData;
import com.opengamma.strata.basics.ReferenceDataNotFoundException;
import com.opengamma.strata.basics.date.HolidayCalendar;
import com.opengamma.strata.basics.date.HolidayCalendarId;
import dev.cdo2.io.json.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads {@code holidays}: dates, and the names of Strata's calendars, alone or joined as in {@code
 * USNY+GBLO}.
 */
final class Holidays {
  private static final int FIRST_YEAR = 1951;
  private static final int LAST_YEAR = 2098;

  private Holidays() {}

  /** A calendar gives its days from a year before one date to a year after another. */
  static List<LocalDate> read(Json json, LocalDate from, LocalDate to) {
    List<Json> items = json.isArray() ? json.items() : List.of(json);
    Map<Boolean, List<Json>> named =
        items.stream()
            .collect(
                Collectors.partitioningBy(
                    item ->
                        item.isText()
                            && item.text()
                                .matches(
                                    "\\D*|[A-Za-z]{4}[A-Za-z+,;&\\s]*\\d?([+,;&\\s]+[A-Za-z]+\\d?)*")));
    return Stream.concat(
            Json.dates(named.getOrDefault(false, List.of())).stream(),
            named.getOrDefault(true, List.of()).stream()
                .flatMap(
                    item ->
                        Pattern.compile("[+,;&\\s]+")
                            .splitAsStream(item.text())
                            .flatMap(name -> days(item, name, from, to))))
        .toList();
  }

  private static Stream<LocalDate> days(Json place, String name, LocalDate from, LocalDate to) {
    if (from.getYear() < FIRST_YEAR || to.getYear() > LAST_YEAR) {
      throw place.error(
          "named calendars run from "
              + FIRST_YEAR
              + " to "
              + LAST_YEAR
              + "; list this trade's holidays as dates");
    }
    try {
      String code = name.toUpperCase(Locale.ROOT);
      HolidayCalendar calendar =
          HolidayCalendarId.of(code.matches("TARGET2?") ? "EUTA" : code)
              .resolve(ReferenceData.standard());
      return from.isAfter(to)
          ? Stream.of()
          : calendar.holidays(from.minusYears(1), to.plusYears(1));
    } catch (ReferenceDataNotFoundException | IllegalArgumentException unknown) {
      throw place.error(
          "unknown calendar \""
              + name
              + "\"; use a code such as USNY, GBLO, EUTA or JPTO, several joined by +, or a list of dates");
    }
  }
}
