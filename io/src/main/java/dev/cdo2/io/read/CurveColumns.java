package dev.cdo2.io.read;

import dev.cdo2.internal.input.Curves;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.table.DateColumn;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.Titles;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The columns of a table of names that hold their credit curves. Each row fills those of one form.
 */
final class CurveColumns {
  /**
   * Titles that may be a tenor's, though not in a form that can be read: {@code Y5}, {@code 5 J},
   * {@code 5}.
   */
  private static final Pattern PERHAPS_TENOR =
      Pattern.compile(
          "(?i)((spread|cds|pd)[ _]*)?([ym]|yr|year)?[ _]*([1-9]|1[025]|[23]0|0[.,]5)[ _]*(|j|jahre?|a|ans?|años)");

  /** Figures that have a tenor and are no part of a curve. */
  private static final Pattern NOT_A_QUOTE =
      Pattern.compile(
          "(?i).*(change|chg|move|vol|return|maturity|date|rating|liquidity|depth|01\\b|duration).*");

  static final List<String> COUPON =
      List.of("couponBp", "coupon", "running spread", "running coupon");

  private final Table table;
  private final Optional<LocalDate> today;
  private final Optional<DateColumn> defaultDates;
  private final OptionalInt hazard;
  private final OptionalInt defaulted;
  private final OptionalInt coupon;

  /** For each form, its columns by time in years. */
  private final Map<CreditCurve.Form, NavigableMap<Double, Integer>> points =
      new EnumMap<>(CreditCurve.Form.class);

  private final Map<CreditCurve.Form, Numbers> quotes = new EnumMap<>(CreditCurve.Form.class);
  private final Optional<Ratings> ratings;

  /** The columns of upfronts that hold prices, which are 100 less. */
  private final Set<Integer> priced = new HashSet<>();

  private final Numbers prices;
  private final Numbers hazards;
  private final Numbers coupons;

  CurveColumns(Table table, Market conventions, Optional<Ratings> ratings, Findings findings) {
    this.ratings = ratings;
    this.table = table;
    today = conventions.valuationDate();
    hazard = table.find(CurveTitles.HAZARD);
    defaulted = Role.DEFAULT.find(table, false).stream().map(table::take).findFirst();
    defaultDates = defaulted.stream().mapToObj(column -> new DateColumn(table, column)).findFirst();
    table.free().stream()
        .filter(this::hasFigures)
        .sorted(Comparator.comparing(column -> CurveTitles.isPrice(table.title(column))))
        .forEach(column -> consider(column, CurveTitles.withTenor(table, column, conventions)));
    table.free().forEach(this::checkIsNoQuote);
    coupon =
        points.containsKey(CreditCurve.Form.UPFRONT)
            ? OptionalInt.of(table.require(COUPON))
            : points.containsKey(CreditCurve.Form.PAR_SPREAD)
                ? table.find(COUPON)
                : OptionalInt.empty();
    table.titled(Titles.TENOR).forEach(this::checkAgreesWithTitles);
    if (hazard.isEmpty() && points.isEmpty() && ratings.isEmpty()) {
      throw table.error(
          "no column holds a credit curve among "
              + table.titles(table.free())
              + "; "
              + adviceOnCurves());
    }
    prices = Numbers.of(table, Quantity.PRICE, List.copyOf(priced), _ -> true, findings);
    hazards = Numbers.of(table, Quantity.HAZARD, hazard, findings);
    coupons = Numbers.of(table, Quantity.COUPON, coupon, findings);
    points.forEach(
        (form, columns) ->
            quotes.put(
                form,
                Numbers.of(
                    table,
                    switch (form) {
                      case PAR_SPREAD -> Quantity.SPREAD;
                      case UPFRONT -> Quantity.UPFRONT;
                      default -> Quantity.PROBABILITY;
                    },
                    columns.values().stream().filter(column -> !priced.contains(column)).toList(),
                    _ -> true,
                    findings)));
    if (today.isEmpty()
        && (points.containsKey(CreditCurve.Form.PAR_SPREAD)
            || points.containsKey(CreditCurve.Form.UPFRONT))) {
      throw table.error("CDS quotes need market.valuationDate; add it, as year-month-day");
    }
    if (today.isEmpty()
        && defaultDates
            .filter(dates -> table.rows().stream().anyMatch(row -> !dates.meanings(row).isEmpty()))
            .isPresent()) {
      findings.warn(
          Warning.DATE_IN_DOUBT,
          table.where()
              + ": every date of default is taken to have passed; add market.valuationDate if some have not");
    }
  }

  private String adviceOnCurves() {
    if (!Role.RATING.filledBy(table).isEmpty()
        && table.free().stream()
            .map(table::title)
            .allMatch(title -> CurveTitles.prefix(title).isEmpty())) {
      return "give market.ratings, a table with a curve for each rating, or add hazard, pd_5y or 5Y";
    }
    return table.free().stream()
        .filter(c -> hasFigures(c) && !CurveTitles.prefix(table.title(c)).isEmpty())
        .findFirst()
        .map(
            c -> {
              String tenor = CurveTitles.prefix(table.title(c)).equals("pd_") ? "1Y" : "5Y";
              return "if "
                  + table.describe(c)
                  + " is for "
                  + tenor
                  + ", say so by "
                  + table.choosing(CurveTitles.plain(table.title(c), tenor), c)
                  + ", and otherwise with its own tenor";
            })
        .orElse(
            "add hazard, pd_5y or 5Y, or "
                + Table.howToMap("5Y")
                + " for spreads, or with pd_5y, upfront_5Y or price_5Y in place of 5Y");
  }

  /** A quote whose row gives another tenor than its title must not pass. */
  private void checkAgreesWithTitles(int column) {
    if (!points.isEmpty()
        && table.rows().stream()
            .map(row -> row.cell(column))
            .anyMatch(cell -> Tenors.isTenor(cell) && !isRead(cell))) {
      throw table.error(
          "column "
              + table.describe(column)
              + " has tenors that the quotes' titles do not; title the quotes \"spread\", \"upfront\" or \"pd\" to read a tenor from each row, or "
              + Table.howToIgnore(table.title(column)));
    }
  }

  /** A column with a tenor's title and no figure in it has strayed in from another table. */
  private boolean hasFigures(int column) {
    return table.rows().stream()
        .map(row -> row.cell(column))
        .anyMatch(
            cell ->
                (cell.startsWith("=") || cell.chars().anyMatch(Character::isDigit))
                    && !Tenors.isTenor(cell));
  }

  /** A curve that lacks one of its points is still a curve, so an unread one must not pass. */
  private void checkIsNoQuote(int column) {
    String title = table.title(column);
    Matcher tenor = CurveTitles.TENOR.matcher(title);
    boolean suspect =
        tenor.find()
            ? !NOT_A_QUOTE.matcher(title).matches()
                && !tenor.group(2).matches("(?i)[dw].*")
                && !isRead(tenor.group())
            : PERHAPS_TENOR.matcher(title).matches();
    if (suspect && hasFigures(column)) {
      throw table.error(
          "column \""
              + title
              + "\" looks like a point of the curve, but its title is none that is read, such as 5Y, pd_5y or upfront_5Y; say what it is by "
              + table.choosing(
                  CurveTitles.plain(title, tenor.reset().find() ? tenor.group() : "5Y"), column)
              + ", or with \"ignore\": [\""
              + title
              + "\"]");
    }
  }

  private boolean isRead(String tenor) {
    double years = years(tenor);
    return points.values().stream().anyMatch(columns -> columns.containsKey(years));
  }

  private double years(String tenor) {
    return Tenors.years(table.check(() -> Tenors.parse(tenor)));
  }

  private void consider(int column, String title) {
    Matcher tenor = CurveTitles.TENOR.matcher(title);
    if (!tenor.find()) {
      return;
    }
    String text = tenor.group();
    boolean isPrice = CurveTitles.isPrice(title);
    // Beside quotes in any other form, a price is a remark.
    CurveTitles.form(tenor.replaceFirst(""))
        .filter(_ -> !isPrice || !priced.isEmpty() || (points.isEmpty() && hazard.isEmpty()))
        .ifPresent(
            form -> {
              String own = table.titleInFile(column);
              if (form == CreditCurve.Form.PAR_SPREAD
                  && !CurveTitles.prefix(own).isEmpty()
                  && !Role.words(title).contains("spread")) {
                throw table.error(
                    "column \""
                        + own
                        + "\" is given as \""
                        + title
                        + "\", which is a CDS spread, and its own title says otherwise; say what it is by "
                        + table.choosing(CurveTitles.plain(own, text), column)
                        + ", or as \"spread "
                        + text
                        + "\" if it is one");
              }
              if (isPrice) {
                priced.add(column);
              }
              double years = years(text);
              Integer other =
                  points.computeIfAbsent(form, _ -> new TreeMap<>()).put(years, table.take(column));
              if (other != null) {
                throw table.error(
                    "columns "
                        + table.titles(List.of(other, column))
                        + " are for the same time; remove one, or give the table as {\"file\": ..., \"ignore\": [\"its title\"]}");
              }
            });
  }

  /** A default after the valuation date has not happened yet. */
  private boolean hasDefaulted(Row row, int column) {
    DateColumn dates = defaultDates.orElseThrow();
    return row.answer(column)
        .orElseGet(
            () -> {
              if (dates.meanings(row).isEmpty()) {
                throw table
                    .at(row, column)
                    .error(
                        "found \""
                            + row.cell(column)
                            + "\"; write yes, no or the date of the default");
              }
              return today.map(day -> !dates.isAfter(row, day)).orElse(true);
            });
  }

  boolean saysDefaults(int column) {
    return defaulted.orElse(-1) == column;
  }

  CreditCurve read(Row row) {
    if (defaulted.isPresent() && hasDefaulted(row, defaulted.getAsInt())) {
      return CreditCurve.defaulted();
    }
    boolean defaultsLater =
        defaultDates.filter(dates -> !dates.meanings(row).isEmpty()).isPresent();
    List<CreditCurve> curves = new ArrayList<>();
    if (hazard.isPresent()
        && ((points.isEmpty() && !defaultsLater && ratings.isEmpty())
            || !row.isGap(hazard.getAsInt()))) {
      curves.add(CreditCurve.ofHazard(hazards.get(row, hazard.getAsInt(), Curves::hazard)));
    }
    points.forEach(
        (form, columns) -> {
          List<Map.Entry<Double, Integer>> filled =
              columns.entrySet().stream().filter(point -> !row.isGap(point.getValue())).toList();
          if (!filled.isEmpty()) {
            curves.add(curve(form, row, filled));
          }
        });
    Optional<CreditCurve> rated = ratings.flatMap(each -> each.of(row));
    if (rated.isPresent() && !curves.isEmpty()) {
      throw row.error(
          "it has a curve of its own, and one by its rating; remove market.ratings, or "
              + Table.howToIgnore(
                  Stream.concat(
                          hazard.stream().boxed(),
                          points.values().stream().flatMap(columns -> columns.values().stream()))
                      .map(table::titleInFile)
                      .collect(Collectors.joining("\", \""))));
    }
    rated.ifPresent(curves::add);
    if (curves.size() != 1) {
      throw row.error(
          curves.isEmpty()
              ? (defaultsLater ? "it defaults after the valuation date, so it is alive, and " : "")
                  + "it has no credit curve; fill in "
                  + (ratings.isPresent() ? "its rating" : "at least one point")
              : "it has curves in more than one form; keep one, or give the table as {\"file\": ..., \"ignore\": [the others' titles]}");
    }
    return curves.getFirst();
  }

  private CreditCurve curve(
      CreditCurve.Form form, Row row, List<Map.Entry<Double, Integer>> filled) {
    double[] times = filled.stream().mapToDouble(Map.Entry::getKey).toArray();
    double[] values =
        filled.stream()
            .mapToInt(Map.Entry::getValue)
            .mapToDouble(
                column ->
                    priced.contains(column)
                        ? BigDecimal.valueOf(100)
                            .subtract(BigDecimal.valueOf(prices.get(row, column)))
                            .doubleValue()
                        : Objects.requireNonNull(quotes.get(form)).get(row, column))
            .toArray();
    double couponBp =
        form == CreditCurve.Form.UPFRONT
            ? coupons.get(row, coupon.getAsInt())
            : coupons.find(row, Curves::spread).orElse(0.0);
    // Point by point, so that a refusal names the column at fault.
    for (int i = 0; i < times.length; i++) {
      int from = Math.max(0, i - 1);
      int to = i + 1;
      table
          .at(row, filled.get(i).getValue())
          .check(
              () ->
                  curve(
                      form,
                      Arrays.copyOfRange(times, from, to),
                      Arrays.copyOfRange(values, from, to),
                      couponBp));
    }
    return row.check(() -> curve(form, times, values, couponBp));
  }

  private static CreditCurve curve(
      CreditCurve.Form form, double[] times, double[] values, double couponBp) {
    if (form == CreditCurve.Form.DEFAULT_PROBABILITY) {
      return CreditCurve.ofDefaultProbabilities(times, values);
    }
    List<Period> tenors =
        Arrays.stream(times)
            .mapToObj(
                years ->
                    Math.abs(12 * years - Math.rint(12 * years)) < 1e-9
                        ? Period.ofMonths((int) Math.round(12 * years))
                        : Period.ofDays((int) Math.round(365 * years)))
            .toList();
    return form == CreditCurve.Form.UPFRONT
        ? CreditCurve.ofUpfronts(tenors, values, couponBp)
        : CreditCurve.ofQuotedSpreads(tenors, values, couponBp);
  }
}
