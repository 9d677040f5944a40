package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Panel;
import java.util.Arrays;

/**
 * The even cells on which a pool's law is built when its losses share no unit: their size, and
 * their count at each node of a row.
 *
 * <p>A name's loss is shared among the four nearest cells by the weights of cubic interpolation.
 * That keeps its mean, its variance and its third moment, and is continuous in the loss. A loss of
 * less than one cell takes the first three, as it would otherwise reach below 0. Some weights are
 * negative, so a law on cells is true only in what is smooth on their scale; {@link NodeLaw} reads
 * it, and says how rough it is.
 */
public final class Cells {
  /** The most cells at one node. */
  public static final int MOST = 1 << 13;

  /** The same for a reverse pass, which keeps many laws. */
  public static final int MOST_IN_REVERSE = 1 << 11;

  /** Reading a law at a strike looks at so many cells above it. */
  private static final int MARGIN = 5;

  /** The size of a cell, in money. */
  public double unit = 1;

  /** By node: the count of cells; 0 where the law is not wanted. */
  public final int[] count = new int[Panel.NODES];

  /**
   * Starts with no node, on cells of a size; or on larger ones, if it would take more than so many
   * to reach a loss.
   */
  public void start(double size, double reach, int most) {
    unit = Math.max(size, reach / (most - MARGIN - 1));
    Arrays.fill(count, 0);
  }

  /** Asks for a node's law up to a loss within that reach. */
  public void want(int node, double loss) {
    count[node] = (int) (loss / unit + 1e-9) + MARGIN;
  }

  /** The first of the four cells that share a loss, which is given in cells. */
  public static int first(double loss) {
    return Math.max(0, (int) loss - 1);
  }

  /**
   * Writes the weights of the four cells for a loss that lies y cells past the first, and then
   * their slopes in y.
   */
  public static void weigh(double y, double[] out) {
    double second = y * (y - 1) / 2;
    double third = y < 1 ? 0 : second * (y - 2) * (1.0 / 3);
    newton(1, y, second, third, out, 0);
    newton(0, 1, y - 0.5, y < 1 ? 0 : (y - 1) * (y - 1) / 2 - 1.0 / 6, out, 4);
  }

  /**
   * The first term of Newton's series that the weights leave out, for a loss y cells past the
   * first: y choose 3 if it is below one cell, and otherwise y choose 4.
   */
  public static double missed(double y) {
    double third = y * (y - 1) * (y - 2) / 6;
    return y < 1 ? third : third * (y - 3) / 4;
  }

  /** From the multiples of a value and of its first three differences. */
  private static void newton(
      double value, double first, double second, double third, double[] out, int at) {
    out[at] = value - first + second - third;
    out[at + 1] = first - 2 * second + 3 * third;
    out[at + 2] = second - 3 * third;
    out[at + 3] = third;
  }

  /** The largest count. */
  public int most() {
    int most = 0;
    for (int each : count) {
      most = Math.max(most, each);
    }
    return most;
  }
}
