package dev.cdo2.internal.spi;

import dev.cdo2.internal.model.Gradient;

/**
 * What the merges of a {@link ConvolutionPlan} need of its pools, where the names are not
 * independent given the factor. Each input is a row, and amounts are in the plan's cells.
 *
 * <p>The pools' losses are sums of independent parts. A group of names is one, of which each pool
 * holds a fixed share. Each further part moves every pool by a loading of its own.
 */
public interface PoolInputs extends AutoCloseable {
  /** How many inputs there are, and how many further parts. */
  int count();

  int parts();

  /** The position of a leaf's pool's capped loss at one of its strikes. */
  int capped(int leaf, int strike);

  /** That of a group's second or third cumulant. */
  int ofGroup(int group, int order);

  /**
   * That of a leaf's pool's loading on a part: the root of the second or third cumulant that it
   * gets from that.
   */
  int ofPart(int leaf, int part, int order);

  /** Takes in the market's moves since the last call. */
  void refresh();

  /** Writes the pools' moments at a row of nodes into the plan's survey. */
  void survey(int date, double[] nodes);

  /** Writes every input at a row of nodes. */
  void write(int date, double[] nodes, double[] out);

  /** Keeps what some slopes in the inputs last written give in the names. */
  void passBack(double[] slopes);

  /** Ends a date, and adds what it has kept. */
  void finishDate(int date, Gradient out);

  @Override
  void close();
}
