package dev.cdo2.trade;

/** The holder's side of a tranche. */
public enum Side {
  /** Buys protection: pays the premium and receives the losses. */
  BUY,
  /** Sells protection: receives the premium and pays the losses. */
  SELL
}
