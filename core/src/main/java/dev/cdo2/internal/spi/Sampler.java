package dev.cdo2.internal.spi;

import dev.cdo2.internal.payoff.ResolvedTrade;

/** A source of independent, unbiased estimates of the expected losses. It belongs to one thread. */
public interface Sampler extends AutoCloseable {
  /**
   * Takes in the market's moves since the last call. Unless it may replan, a seed gives the same
   * paths as before.
   */
  void refresh(long seed, boolean replan);

  /**
   * The same, with the plan of another sampler of the same problem, which has been refreshed with
   * this seed and is only read.
   */
  default void follow(Sampler planned, long seed) {
    refresh(seed, true);
  }

  /**
   * Adds {@code size} times an estimate from that many paths to a table laid out as {@link
   * ResolvedTrade#sides} says. The estimate depends on the market and the seeds alone.
   */
  void add(long seed, int size, double[] sum);

  /** How many of the sides it writes for each that its payoff's engines do. */
  default int sides() {
    return 1;
  }

  @Override
  default void close() {}
}
