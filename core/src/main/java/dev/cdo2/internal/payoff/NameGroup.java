package dev.cdo2.internal.payoff;

/** The names that the same pools hold in the same proportions: a run of the payoff's names. */
public final class NameGroup {
  /** The first name of the run, and the one past its last. */
  public final int from;

  public final int to;

  /** The pools that hold these names, rising. */
  public final int[] pools;

  /** For each of those pools, its notional in a name per unit of the name's size. */
  public final double[] shares;

  NameGroup(int from, int to, int[] pools, double[] shares) {
    this.from = from;
    this.to = to;
    this.pools = pools;
    this.shares = shares;
  }
}
