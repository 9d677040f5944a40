package dev.cdo2.market;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Limits;
import java.time.LocalDate;
import java.time.Period;
import java.util.stream.IntStream;

/** How often the maturity of a quoted CDS tenor moves on. */
public enum CdsRoll {
  /**
   * On 20 March and 20 September: the rule for indices, and for single names since December 2015.
   */
  SEMIANNUAL,
  /** On the 20th of March, June, September and December: the earlier rule for single names. */
  QUARTERLY;

  /** The maturity of a standard CDS of a tenor in whole months, traded on a date. */
  public LocalDate maturity(LocalDate traded, Period tenor) {
    return CdsDates.maturity(traded, CdsDates.months(tenor), this == QUARTERLY);
  }

  /**
   * The shortest tenor, in whole months, that matures on or after a date when it is traded on
   * another.
   */
  public Period tenorReaching(LocalDate traded, LocalDate maturity) {
    return IntStream.rangeClosed(0, 12 * Limits.YEARS)
        .mapToObj(Period::ofMonths)
        .filter(tenor -> !maturity(traded, tenor).isBefore(maturity))
        .findFirst()
        .orElse(Period.ofYears(Limits.YEARS));
  }
}
