package dev.cdo2.internal.model;

/** What a name adds to a pool. */
public enum Flow {
  /** Its loss on default. */
  LOST,
  /** The rest of its notional that has ended: what is recovered, and what loans have repaid. */
  PAID_DOWN,
  /** The same as it stands for a date's premium, which comes before that date's repayments. */
  PAID_DOWN_BEFORE_PREMIUM;

  /** That of one of a table's {@linkplain dev.cdo2.internal.payoff.ResolvedTrade#sides sides}. */
  public static Flow of(int side) {
    return values()[side];
  }
}
