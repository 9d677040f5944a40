package dev.cdo2.internal.payoff;

/** What a trade says of every balance in its pools, as {@link Trade.Builder} defines them. */
public record PoolTerms(double prepaymentRate, double replenishUntil) {
  static final PoolTerms NONE = new PoolTerms(0, 0);
}
