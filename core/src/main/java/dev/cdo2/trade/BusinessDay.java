package dev.cdo2.trade;

import dev.cdo2.internal.input.CdsDates;
import java.time.LocalDate;
import java.util.Set;

/** Where a payment goes when its date is a weekend or a holiday. */
public enum BusinessDay {
  /** To the next business day: the standard. */
  FOLLOWING,
  /** To the next business day, or the one before if that would change the month. */
  MODIFIED_FOLLOWING,
  /** It stays. */
  NONE;

  LocalDate adjust(LocalDate date, Set<LocalDate> holidays) {
    return switch (this) {
      case FOLLOWING -> CdsDates.businessDay(date, 1, holidays);
      case MODIFIED_FOLLOWING -> CdsDates.modifiedFollowing(date, holidays);
      case NONE -> date;
    };
  }
}
