package dev.cdo2.engine;

import dev.cdo2.deal.Structure;
import java.util.List;

/** What a {@link LossEngine} writes. */
public final class Losses {
  /**
   * In money, at {@code date * tranches + tranche}. A basket has a second such table after the
   * first: the notional that ended without being paid.
   */
  public final double[] expected;

  /** For each tranche, the standard error of its par spread in basis points; 0 unless sampled. */
  public final double[] standardErrorBp;

  /** The paths or scenarios that were sampled. */
  public long paths;

  /** False when the factor integral ran out of panels before it reached its tolerance. */
  public boolean converged = true;

  /** False when sampling used up its budget before it reached its target error. */
  public boolean onTarget = true;

  /** Any arbitrage in these losses, each with its place. */
  public List<String> arbitrage = List.of();

  /**
   * Set by the caller: a sampler is to run the very paths of its last run, so that a difference has
   * little noise.
   */
  public boolean repeatPaths;

  /**
   * A sampler's sums over equal and independent groups of its paths, laid out as {@link #expected};
   * otherwise none.
   */
  public double[][] groups = new double[0][];

  public Losses(Structure structure, int dates) {
    expected = new double[dates * structure.tranches * (structure.isBasket() ? 2 : 1)];
    standardErrorBp = new double[structure.tranches];
  }
}
