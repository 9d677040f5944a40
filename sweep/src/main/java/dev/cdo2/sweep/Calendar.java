package dev.cdo2.sweep;

import dev.cdo2.trade.Schedule;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * A contract's premium periods and payment times, in years from the end of today.
 *
 * @param start when protection starts
 * @param settlement when the premium that accrued before the start is refunded
 * @param upfront when an agreed upfront is paid; negative if it has been
 */
record Calendar(
    Schedule schedule, List<Period> periods, double start, double settlement, double upfront) {
  /**
   * @param accrued the years of premium that had accrued at its start, which only the first has
   * @param accrual those that are paid for it in all
   */
  record Period(double from, double to, double payment, double accrued, double accrual) {
    double at(double share) {
      return (1 - share) * from + share * to;
    }

    double accruedAt(double time) {
      return accrued + (accrual - accrued) * (time - from) / (to - from);
    }
  }

  double maturity() {
    return periods.getLast().to();
  }

  static Calendar ofYears(double years, int perYear) {
    List<Period> periods = new ArrayList<>();
    for (double to = years; to > 1e-6; to -= 1.0 / perYear) {
      double from = Math.max(0, to - 1.0 / perYear);
      periods.addFirst(new Period(from, to, to, 0, to - from));
    }
    return new Calendar(Schedule.ofYears(years, perYear), periods, 0, 0, 0);
  }

  /** A standard quarterly contract that is traded today. */
  static Calendar standard(LocalDate today, LocalDate maturity) {
    double settlement = years(today, settles(today));
    return new Calendar(
        Schedule.toMaturity(maturity).build(),
        quarters(today, today.plusDays(1), LocalDate.MIN, maturity),
        0,
        settlement,
        settlement);
  }

  /** The same, traded on an earlier day. */
  static Calendar seasoned(LocalDate today, LocalDate traded, LocalDate maturity) {
    Calendar fresh = standard(today, maturity);
    return new Calendar(
        Schedule.toMaturity(maturity).settlementDate(settles(traded)).build(),
        fresh.periods,
        0,
        fresh.settlement,
        years(today, settles(traded)));
  }

  /** The same, with premium and protection from a later day. */
  static Calendar forward(LocalDate today, LocalDate first, LocalDate maturity) {
    double settlement = years(today, settles(first.minusDays(1)));
    return new Calendar(
        Schedule.toMaturity(maturity).accrualStart(first).build(),
        quarters(today, first, first, maturity),
        years(today, first.minusDays(1)),
        settlement,
        settlement);
  }

  /**
   * Act/360 between the 20ths of every third month, moved off weekends; the last day accrues too.
   */
  private static List<Period> quarters(
      LocalDate today, LocalDate first, LocalDate earliest, LocalDate maturity) {
    List<Period> periods = new ArrayList<>();
    LocalDate until = maturity.plusDays(1);
    LocalDate paid = weekday(maturity);
    for (long back = 3; until.isAfter(first); back += 3) {
      LocalDate from = Collections.max(List.of(weekday(maturity.minusMonths(back)), earliest));
      LocalDate covered = Collections.max(List.of(from, first));
      periods.addFirst(
          new Period(
              years(today, covered.minusDays(1)),
              years(today, until.minusDays(1)),
              years(today, paid),
              ChronoUnit.DAYS.between(from, covered) / 360.0,
              ChronoUnit.DAYS.between(from, until) / 360.0));
      until = from;
      paid = from;
    }
    return periods;
  }

  static LocalDate weekday(LocalDate day) {
    return day.getDayOfWeek() == DayOfWeek.SATURDAY || day.getDayOfWeek() == DayOfWeek.SUNDAY
        ? weekday(day.plusDays(1))
        : day;
  }

  private static LocalDate settles(LocalDate traded) {
    return Stream.iterate(traded, day -> weekday(day.plusDays(1)))
        .skip(3)
        .findFirst()
        .orElseThrow();
  }

  static double years(LocalDate from, LocalDate to) {
    return ChronoUnit.DAYS.between(from, to) / 365.0;
  }
}
