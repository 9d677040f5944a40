package dev.cdo2.internal.engine;

import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/** What a {@link LossEngine} writes. */
public final class Losses {
  /** Laid out as {@link ResolvedTrade#sides} says. */
  public final double[] expected;

  /** For each tranche, the standard error of its par spread in basis points; 0 unless sampled. */
  public final double[] standardErrorBp;

  /**
   * Laid out likewise: an estimate of each integrated loss's error, from an engine that has no
   * other.
   */
  public final double[] error;

  /**
   * By tranche, for an engine to read: what is added to its loss at maturity, where errors are
   * measured against that. So a term of a mixture is told what the others lose.
   */
  public final double[] beside;

  /** By date: false if its losses are interpolated. */
  public final boolean[] isIntegrated;

  /**
   * The error in the worst spread, as a share of it, if those errors pass what {@code exact}
   * promises; otherwise 0.
   */
  public double errorBound;

  /**
   * The work that the table took: the dates that were integrated, and the rows of nodes on them
   * all.
   */
  public int dates;

  public long rows;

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
    error = new double[values];
    beside = new double[tranches];
    isIntegrated = new boolean[values / tranches];
    Arrays.fill(isIntegrated, true);
  }
}
