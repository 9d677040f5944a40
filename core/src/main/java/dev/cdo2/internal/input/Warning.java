package dev.cdo2.internal.input;

/** What a user should know before trusting a price. */
public record Warning(Kind kind, String text) {
  /** What it is about: the trade's terms, the back end, the price's error, or the market's skew. */
  public enum Kind {
    TRADE,
    BACK_END,
    ACCURACY,
    ARBITRAGE
  }
}
