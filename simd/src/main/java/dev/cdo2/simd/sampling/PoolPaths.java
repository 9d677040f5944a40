package dev.cdo2.simd.sampling;

/**
 * Simulates the pools' losses on a block of paths. The block has rising standard normal factors,
 * and weights from an offset on. It may be rearranged, weights and all, in any way that adds no
 * bias.
 */
interface PoolPaths {
  /** Takes in the market's moves. */
  void refresh();

  /** Simulates a block on every date. */
  void everyDate(long seed, double[] factors, double[] weights, int from);

  /** Fills the pools of the payoffs by date from one row of that block's paths. */
  void loadRow(int row);

  /** The most copies that are worth making of a block at maturity: a power of two. */
  int mostCopies();

  /**
   * Simulates a block to maturity alone, under one factor. For n copies, its factors and weights
   * are a rising run, n times over.
   */
  void atMaturity(long seed, double[] factors, double[] weights, int copies);

  /** Fills the pools of the payoffs at maturity from one copy of that block. */
  void loadCopy(int copy, int copies);
}
