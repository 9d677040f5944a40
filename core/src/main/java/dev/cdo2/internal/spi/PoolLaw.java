package dev.cdo2.internal.spi;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.Clusters;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.model.Gradient;

/**
 * The law of one pool's loss given the factor, as a {@link PoolLattice} plans it, on a row of
 * {@link Panel#NODES} nodes. It takes each name's chance and loss at each node from the factor
 * model, and works in buffers that it keeps. Losses leave out the names that have defaulted.
 */
public interface PoolLaw extends AutoCloseable {
  /** Takes in the market's moves since the last call, and refreshes the lattice. */
  void refresh();

  /**
   * Moves to a date and a row of standard normal factors, and writes the loss's mean and variance
   * at each.
   */
  void place(int date, double[] nodes, double[] mean, double[] variance);

  /** Writes how the law gathers in clusters on the row. */
  void clusters(Clusters out);

  /**
   * On a lattice, which the caller has limited: writes the puts at a range of strikes, at {@code
   * strike * Panel.NODES + node}.
   */
  void puts(double[] strikes, int from, int to, double[] out);

  /**
   * On a whole lattice: adds each point's probability, summed over the nodes with their weights.
   * Returns the last point that holds any.
   */
  default int addProbabilities(double[] weights, double[] out) {
    throw new UnsupportedOperationException("this law has no whole lattice");
  }

  /** Off a lattice: hands over the law at each node that has cells. */
  void visit(Cells cells, NodeLaw.Reader reader);

  /**
   * A function of the loss at each node: values on that node's cells, with 0 past them, plus a
   * multiple of the loss.
   */
  interface Payoff {
    /** Writes the values, and returns the multiple. */
    double write(int node, double unit, int cells, double[] out);
  }

  /**
   * The reverse pass: finds the slopes of a payoff's mean, weighted over the nodes, in every name's
   * chance and loss.
   */
  void reverse(Cells cells, Payoff payoff, double[] weights);

  /**
   * The same for a mean that is smooth in the loss: four rows of its first four derivatives in a
   * shift of the loss, each weighted.
   */
  default void reverse(double[] derivatives) {
    throw new UnsupportedOperationException("this law gives no adjoints");
  }

  /** Carries the slopes of the last reverse pass into those of the date in hand. */
  void keepSlopes();

  /** Ends a date: adds its slopes in the names' hazards, losses and betas. */
  void finishDate(int date, Gradient out);

  /**
   * Writes by name what its default would add to the mean of the last quicker reverse pass, which a
   * law that has none is never asked for.
   */
  default void jumps(double[] out) {
    throw new UnsupportedOperationException("this law has no reverse pass on a lattice");
  }

  /**
   * Writes the same of a payoff on cells, weighted over the nodes: at each name's severity, and if
   * it recovered nothing.
   */
  void jumps(Cells cells, Payoff payoff, double[] weights, double[] out, double[] atZero);

  /**
   * A quicker reverse pass for a tranche, where the whole law lies on a lattice; false if it does
   * not.
   *
   * @param first whether the row or the weights are new since the last call
   * @param withLosses whether the slopes in the names' losses are wanted
   */
  default boolean reverse(
      double attach, double detach, double[] weights, boolean first, boolean withLosses) {
    return false;
  }

  /** False for the scalar reference, whose risk comes from bumps so that it checks the adjoints. */
  boolean givesAdjoints();

  @Override
  default void close() {}
}
