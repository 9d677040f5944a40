package dev.cdo2.internal.spi;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.JumpSums;

/** Adds up some of a model's names on a row of nodes. Their losses must not be marked down. */
public interface PartSums extends NormalRows, AutoCloseable {
  /** Takes in the market, and the first so many of some names. */
  void select(int[] names, int count);

  /** Moves to a date and a row of standard normal factors. */
  void place(int date, double[] nodes);

  /** Adds every name's first four cumulants to a row each, times four scales of the name's own. */
  void addCumulants(double[] scales, double[] sums);

  /**
   * The law of their sum on so many {@link Cells} of a size, with a row for each. The array may be
   * reused.
   */
  double[] onCells(double unit, int cells);

  /** Keeps the names' slopes of a mean, as {@link PoolLaw#reverse(double[])} finds them. */
  default void keepSlopes(double[] derivatives) {
    throw new UnsupportedOperationException("these sums give no adjoints");
  }

  /**
   * Keeps the names' slopes of a payoff's mean on cells, and adds what each name's default today
   * would change in that, at its own recovery and at none.
   */
  default void reverse(Cells cells, PoolLaw.Payoff payoff, double[] weights, JumpSums jumps) {}

  /** Whether it keeps any slopes. */
  default boolean givesAdjoints() {
    return false;
  }

  /** Empties the slopes that have been kept into a gradient. */
  default void moveSlopesTo(Gradient out) {}

  @Override
  default void close() {}
}
