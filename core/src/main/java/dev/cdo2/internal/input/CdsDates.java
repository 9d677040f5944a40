package dev.cdo2.internal.input;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.Set;

/** The date rules of standard credit default swaps. */
public final class CdsDates {
  private static final int ROLL_DAY = 20;
  private static final LocalDate EARLIEST = LocalDate.of(1950, 1, 1);
  private static final LocalDate LATEST = LocalDate.of(2250, 1, 1);

  private CdsDates() {}

  public static LocalDate checked(String what, LocalDate date) {
    if (date.isBefore(EARLIEST) || date.isAfter(LATEST)) {
      throw Checks.invalid("%s is %s; give a date from 1950 to 2249", what, date);
    }
    return date;
  }

  /**
   * The months in a tenor, which must be a whole number of them. The roll rule gives 0M a maturity
   * too.
   */
  public static int months(Period tenor) {
    if (!tenor.equals(tenor.withDays(0))
        || tenor.toTotalMonths() < 0
        || tenor.toTotalMonths() > 12L * Limits.YEARS) {
      throw Checks.invalid(
          "%s is not a CDS tenor; give whole months or years, up to %d years",
          tenor.toString().substring(1), Limits.YEARS);
    }
    return (int) tenor.toTotalMonths();
  }

  /** Such as 6M or 5Y. */
  public static String label(int months) {
    return months % 12 == 0 && months > 0 ? months / 12 + "Y" : months + "M";
  }

  /** Years on the curves' clock, which is Act/365. */
  public static double years(LocalDate from, LocalDate to) {
    return ChronoUnit.DAYS.between(from, to) / 365.0;
  }

  /** The last 20th of March, June, September or December on or before a date. */
  public static LocalDate lastRoll(LocalDate date) {
    LocalDate roll = date.withDayOfMonth(ROLL_DAY).minusMonths(date.getMonthValue() % 3);
    return roll.isAfter(date) ? roll.minusMonths(3) : roll;
  }

  /**
   * The maturity of a tenor. It moves on every roll date if quarterly, and otherwise on those of
   * March and September, as it has since December 2015.
   */
  public static LocalDate maturity(LocalDate traded, int months, boolean quarterly) {
    LocalDate roll = lastRoll(traded);
    return roll.plusMonths(months + (quarterly || roll.getMonthValue() % 6 == 3 ? 3L : 0L));
  }

  /** The first business day on or after a date, going by {@code step} days: 1 or -1. */
  public static LocalDate businessDay(LocalDate date, int step, Set<LocalDate> holidays) {
    LocalDate day = date;
    while (day.getDayOfWeek() == DayOfWeek.SATURDAY
        || day.getDayOfWeek() == DayOfWeek.SUNDAY
        || holidays.contains(day)) {
      day = day.plusDays(step);
    }
    return day;
  }

  public static LocalDate modifiedFollowing(LocalDate date, Set<LocalDate> holidays) {
    LocalDate following = businessDay(date, 1, holidays);
    return following.getMonth() == date.getMonth() ? following : businessDay(date, -1, holidays);
  }

  public static LocalDate plusBusinessDays(LocalDate date, int days, Set<LocalDate> holidays) {
    LocalDate day = date;
    for (int i = 0; i < days; i++) {
      day = businessDay(day.plusDays(1), 1, holidays);
    }
    return day;
  }

  /** The tenor of so many years, to the nearest month. */
  public static Period period(double years) {
    return Period.ofMonths((int) Math.round(12 * years));
  }
}
