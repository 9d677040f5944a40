package dev.cdo2.internal.engine;

import dev.cdo2.internal.payoff.ResolvedTrade;

/** What a {@link LossEngine} writes. */
public final class Losses {
  /** Laid out as {@link ResolvedTrade#sides} says. */
  public final double[] expected;

  /** For each tranche, the standard error of its par spread in basis points; 0 unless sampled. */
  public final double[] standardErrorBp;

  /** The paths or scenarios that were sampled. */
  public long paths;

  /** False when the factor integral ran out of panels before it reached its tolerance. */
  public boolean converged = true;

  /** False when sampling used up its budget before it reached its target error. */
  public boolean onTarget = true;

  /**
   * A sampler's sums over equal and independent groups of its paths, each laid out as the table.
   */
  public double[][] groups = new double[0][];

  public Losses(int values, int tranches) {
    expected = new double[values];
    standardErrorBp = new double[tranches];
  }
}
