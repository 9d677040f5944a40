package dev.cdo2.trade;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/** How days turn into the share of a year on which premium accrues. */
public enum DayCount {
  /** Actual days over 360: the standard. */
  ACT_360,
  /** Actual days over 365. */
  ACT_365,
  /** Months of 30 days over 360, on the bond basis. */
  THIRTY_360;

  double fraction(LocalDate from, LocalDate to) {
    if (this != THIRTY_360) {
      return ChronoUnit.DAYS.between(from, to) / (this == ACT_360 ? 360.0 : 365.0);
    }
    int first = Math.min(30, from.getDayOfMonth());
    int last = first == 30 ? Math.min(30, to.getDayOfMonth()) : to.getDayOfMonth();
    return (30 * ChronoUnit.MONTHS.between(from.withDayOfMonth(1), to.withDayOfMonth(1))
            + last
            - first)
        / 360.0;
  }

  /** The name that files use, such as {@code Act/360}. */
  @Override
  public String toString() {
    return name().replace("ACT", "Act").replace("THIRTY", "30").replace('_', '/');
  }
}
