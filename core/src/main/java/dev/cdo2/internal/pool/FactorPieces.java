package dev.cdo2.internal.pool;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import java.util.stream.IntStream;

/**
 * Even pieces of the standard normal factor. On each, anything that is as smooth as a name's chance
 * of default is a polynomial through its values at one row of nodes. Beyond the ends it is taken to
 * be level.
 */
public final class FactorPieces {
  private static final int NODES = Panel.NODES;

  static final double LOW = -6.5;
  static final double HIGH = 5.5;
  private static final int MOST = 12;

  /**
   * The most that the argument of a name's chance may move across a piece. The polynomial is then
   * within about 2e-6 of it.
   */
  private static final double SPAN = 6.2;

  /** Student's laws turn up to so many times as quickly as the normal one. */
  private static final double OF_TAILS = 5;

  /** Barycentric weights. */
  private static final double[] WEIGHTS =
      IntStream.range(0, NODES)
          .mapToDouble(
              i ->
                  1
                      / IntStream.range(0, NODES)
                          .filter(j -> j != i)
                          .mapToDouble(j -> Panel.unitNode(i) - Panel.unitNode(j))
                          .reduce(1, (a, b) -> a * b))
          .toArray();

  public int count;

  /** By piece and node: the copula's factor. */
  final double[][] factors = new double[MOST][NODES];

  private final FactorModel model;
  private double low;
  private double width;

  public FactorPieces(FactorModel model) {
    this.model = model;
  }

  /** Covers the factor for the model as it stands; false if its names turn too sharply. */
  public boolean fit() {
    double wanted =
        Math.ceil(
            model.steepest() * (model.copula.normalLaws ? 1 : OF_TAILS) * (HIGH - LOW) / SPAN);
    lay(LOW, HIGH, (int) Math.clamp(wanted, model.copula.normalLaws ? 1 : 4, MOST));
    return wanted <= MOST;
  }

  /** Covers a range in so many pieces. */
  void lay(double from, double to, int pieces) {
    count = pieces;
    low = from;
    width = (to - from) / pieces;
    for (int at = 0; at < count * NODES; at++) {
      factors[at / NODES][at % NODES] = model.copula.factor.fromNormal(node(at));
    }
  }

  /** At {@code piece * NODES + node}. */
  double node(int at) {
    int piece = at / NODES;
    return Panel.node(at % NODES, low + piece * width, low + (piece + 1) * width);
  }

  /**
   * Writes each node's weight in the value at a point, from an offset on, and returns the point's
   * piece.
   */
  public int weigh(double x, double[] out, int at) {
    double way = Math.clamp((x - low) / width, 0, count);
    int piece = Math.min(count - 1, (int) way);
    double unit = 2 * (way - piece) - 1;
    double sum = 0;
    for (int i = 0; i < NODES; i++) {
      double gap = unit - Panel.unitNode(i);
      out[at + i] = WEIGHTS[i] / (gap == 0 ? 1e-100 : gap);
      sum += out[at + i];
    }
    double scale = 1 / sum;
    for (int i = 0; i < NODES; i++) {
      out[at + i] *= scale;
    }
    return piece;
  }
}
