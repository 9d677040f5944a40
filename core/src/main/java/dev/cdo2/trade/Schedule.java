package dev.cdo2.trade;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.time.LocalDate;
import java.util.Optional;

/** When the premium is paid. Immutable. */
public sealed interface Schedule permits DatedSchedule, YearSchedule {
  /**
   * Equal periods in exact year fractions, counted back from maturity, so that the first is short
   * when they do not fit.
   */
  static Schedule ofYears(double years, int paymentsPerYear) {
    Checks.between("paymentsPerYear", paymentsPerYear, 1, 366, "quarterly is 4");
    return new YearSchedule(years, paymentsPerYear);
  }

  /** A single payment, at a time in years. */
  static Schedule ofOnePeriod(double years) {
    return new YearSchedule(years, 1.0 / Limits.YEARS);
  }

  /** Starts a dated schedule, with the standard CDS conventions until they are overridden. */
  static DatedSchedule.Builder toMaturity(LocalDate maturity) {
    return new DatedSchedule.Builder(maturity);
  }

  /** The periods that remain on a market's valuation date, which only a dated schedule needs. */
  Timeline timeline(Optional<LocalDate> valuationDate);
}
