package dev.cdo2.internal.math;

/** The Gauss-Lobatto nodes on one interval of the factor: the unit of work of an engine. */
public final class Panel {
  /** Fills whole vectors at every width. */
  public static final int NODES = 16;

  /**
   * The widest panel of the grid. Every other is a half of a half of one, or two of these joined.
   */
  public static final double WIDEST = 2;

  private static final double[] UNIT_NODES = Legendre.lobattoNodes(NODES);

  private Panel() {}

  /** Node i on [-1, 1]. */
  public static double unitNode(int i) {
    return UNIT_NODES[i];
  }

  /** Node i on [low, high]. */
  public static double node(int i, double low, double high) {
    return 0.5 * (low + high) + 0.5 * (high - low) * UNIT_NODES[i];
  }

  /** Writes every node on [low, high]. */
  public static void place(double low, double high, double[] out) {
    for (int i = 0; i < NODES; i++) {
      out[i] = node(i, low, high);
    }
  }
}
