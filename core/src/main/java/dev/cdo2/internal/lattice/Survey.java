package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Panel;

/**
 * Where along the factor a conditional loss turns, on one date: the strikes on its pools, and those
 * pools' moments on a row of nodes.
 */
public final class Survey {
  /** At {@code pool * Panel.NODES + node}. They leave out the names that have defaulted. */
  public final double[] mean;

  public final double[] variance;

  /** By strike: its pool, and the loss beyond that of past defaults at which it lies. */
  public final int[] pool;

  public final double[] strike;

  /**
   * By strike, as the rule finds it: minus the log of the chance at a node against which the
   * tolerance is measured.
   */
  public final double[] rarity;

  /**
   * By output: a part that has a closed form, and which the values on free nodes leave out; and
   * what those values tend to at each end of the factor.
   */
  public final double[] known;

  public final double[] atWorst;
  public final double[] atBest;

  /** Whether some value goes on moving with the pools' losses past every strike. */
  public boolean open;

  /**
   * Whether the nodes should stay just where they are under a small move of the market, for the
   * method keeps its sums on them from price to price.
   */
  public boolean steady;

  /** The fewest rows of nodes from which the error can be judged. */
  public int rows = 1;

  /**
   * As the rule lays it: the range of the next rows, across which a method may interpolate what is
   * smooth to about 1e-6. It is empty where the tolerance is too fine for that.
   */
  public double low;

  public double high;

  public Survey(int pools, int strikes, int outputs) {
    mean = new double[pools * Panel.NODES];
    variance = new double[mean.length];
    pool = new int[strikes];
    strike = new double[strikes];
    rarity = new double[strikes];
    known = new double[outputs];
    atWorst = new double[outputs];
    atBest = new double[outputs];
  }
}
