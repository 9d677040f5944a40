package dev.cdo2.trade;

/** When losses are paid and what the premium accrues on. */
public enum LegConvention {
  /** Losses are paid as they occur, with the premium accrued up to then (Li and Liang 3.1). */
  CONTINUOUS,
  /** Losses are paid at a period's end, and the premium on what then remains (Kreinin 2.6). */
  PERIOD_END
}
