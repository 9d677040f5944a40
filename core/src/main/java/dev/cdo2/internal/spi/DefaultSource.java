package dev.cdo2.internal.spi;

import dev.cdo2.internal.model.LoanFlows;

/**
 * Draws the defaults on a block of {@link EngineBackend#PATH_GRANULE} paths. It belongs to one
 * thread.
 */
public interface DefaultSource extends AutoCloseable {
  /** Takes in the market's moves. */
  void refresh();

  /**
   * Adds a block's defaults to some flows, given its standard normal common factors, which rise.
   */
  void simulate(long seed, double[] factors, LoanFlows out);

  /** Writes what the factors add to a name's latent variable on each path of the last block. */
  void writeSystematic(int name, double[] out);

  @Override
  default void close() {}
}
