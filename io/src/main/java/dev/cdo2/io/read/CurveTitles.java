package dev.cdo2.io.read;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Titles;
import dev.cdo2.io.text.Dates;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What the title of a point on a credit curve says: a tenor or a maturity date, and the form of its
 * quotes.
 */
final class CurveTitles {
  static final Pattern TENOR =
      Pattern.compile("(?<![\\d.,])" + Tenors.PATTERN + "(?![a-z])", Pattern.CASE_INSENSITIVE);

  /** A price is 100 less the upfront. */
  private static final String PRICE = "(eod|settlement|close|clean|mid)*(price|px)(mid)?";

  /** What a title may say beside its tenor. */
  private static final Map<CreditCurve.Form, Pattern> WORDS =
      new EnumMap<>(
          Map.of(
              CreditCurve.Form.DEFAULT_PROBABILITY,
                  Pattern.compile("(pd|(cumulative)?default(prob|probability))(bps?)?"),
              CreditCurve.Form.PAR_SPREAD,
                  Pattern.compile("(spreads?|sprd|spd|cds|par|quoted|conv|mid|bps?)*"),
              CreditCurve.Form.UPFRONT,
                  Pattern.compile("(upfront|puf)(points?|pts|mid)*|" + PRICE)));

  static final List<String> HAZARD = List.of("hazard", "hazard rate", "intensity");

  /** Group 1 is any words before what may be a date. */
  private static final Pattern DATED =
      Pattern.compile(
          "(?i)((?:(?:spreads?|sprd|spd|cds|par|quoted|conv|mid|bps?|upfront|puf|price|pd|points?|pts)(?![a-z])|[ _(%)])*)(.*\\d.*)");

  private static final int MOST_MONTHS = 600;

  private CurveTitles() {}

  /** Whether a title may be that of a curve's column. */
  static boolean isCurve(String title) {
    return TENOR.matcher(title).find()
        || Titles.among(HAZARD).test(title)
        || date(title).isPresent();
  }

  /** Whether it is one that is read. */
  static boolean isPoint(String title) {
    return isCurve(title)
        && (!TENOR.matcher(title).find()
            || form(TENOR.matcher(title).replaceFirst("")).isPresent());
  }

  static boolean isPrice(String title) {
    return Spelling.key(TENOR.matcher(title).replaceFirst("")).matches(PRICE);
  }

  /**
   * What goes before a tenor in the plain title of a column, as far as its own title shows; empty
   * for a spread.
   */
  static String prefix(String title) {
    String words = Role.words(TENOR.matcher(title).replaceFirst(" "));
    return words.matches(".*\\b(spread|sprd|cds)\\b.*")
        ? ""
        : Role.PD.isHintedBy(words)
            ? "pd_"
            : words.matches(".*\\b(price|px)\\b.*")
                ? "price_"
                : words.matches(".*\\b(upfront|puf)\\b.*") ? "upfront_" : "";
  }

  /** The plain title of a column at a tenor, with the unit that its own title has. */
  static String plain(String title, String tenor) {
    return prefix(title)
        + tenor
        + (title.contains("%")
            ? " %"
            : prefix(title).equals("pd_") && Role.words(title).matches(".*\\bbps?\\b.*")
                ? " bp"
                : "");
  }

  /** Whether it names a form of quote, and no time. */
  static boolean isQuote(String title) {
    return !Spelling.key(title).isEmpty() && form(title).isPresent();
  }

  /** That which the words beside a tenor name. */
  static Optional<CreditCurve.Form> form(String words) {
    return WORDS.entrySet().stream()
        .filter(form -> form.getValue().matcher(Spelling.key(words)).matches())
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static Optional<Matcher> date(String title) {
    // Five figures alone are more likely a code than a workbook's date.
    return Optional.of(DATED.matcher(title))
        .filter(Matcher::matches)
        .filter(parts -> parts.group(2).length() > 5 && !Dates.readings(parts.group(2)).isEmpty());
  }

  /** A column's title, with a maturity date written as the tenor that has it. */
  static String withTenor(Table table, int column, Market conventions) {
    String title = table.title(column);
    Optional<Matcher> parts = date(title);
    if (parts.isEmpty()) {
      return title;
    }

    String words = parts.get().group(1);

    Set<Dates.Order> orders =
        table.dateOrders(
            table.free().stream()
                .flatMap(c -> date(table.title(c)).stream())
                .map(each -> each.group(2)));
    LocalDate date =
        table.check(
            () -> Dates.parse(parts.get().group(2), orders, "give the table a \"dateOrder\""));
    Place place = () -> table.where() + ", column \"" + title + "\"";
    return words + " " + place.check(() -> tenor(date, words, conventions));
  }

  /** The tenor that has a maturity date, for quotes under some words. */
  static String tenor(LocalDate date, String words, Market conventions) {
    LocalDate today =
        conventions
            .valuationDate()
            .orElseThrow(
                () ->
                    Checks.invalid(
                        "maturity dates need market.valuationDate; add it, as year-month-day"));
    if (form(words).equals(Optional.of(CreditCurve.Form.DEFAULT_PROBABILITY))
        && date.isAfter(today)) {
      return CdsDates.label((int) Math.round(12 * CdsDates.years(today, date)));
    }
    // A maturity may have been moved on to a business day.
    return IntStream.rangeClosed(0, MOST_MONTHS / 3)
        .map(quarters -> 3 * quarters)
        .filter(
            months ->
                date.isAfter(today)
                    && Math.abs(
                            ChronoUnit.DAYS.between(
                                    conventions.roll().maturity(today, Period.ofMonths(months)),
                                    date)
                                - 2)
                        <= 2)
        .mapToObj(CdsDates::label)
        .findFirst()
        .orElseThrow(
            () ->
                Checks.invalid(
                    "no standard CDS that is alive matures on %s; use the 20th of March, June, September or December, or leave this out",
                    date));
  }
}
