package dev.cdo2.market;

import dev.cdo2.internal.input.CdsDates;
import java.time.LocalDate;
import java.time.Period;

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
}
