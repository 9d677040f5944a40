package dev.cdo2.trade;

/** The amount on which a tranche's premium accrues before any loss. */
public enum PremiumNotional {
  /** The tranche's own width, as the market has it. */
  TRANCHE,
  /** The sum of the children's widths (S in Kreinin 2.5). */
  ALL_CHILDREN
}
