package dev.cdo2.internal.integral;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;

/**
 * Goes again over the panels of one date of a {@link FactorIntegral}, with each node's weight in
 * that integral.
 */
public final class PanelWalk {
  /**
   * The most that a name's z may change over a panel. One steep name barely shows in a price, but
   * is all of its own risk.
   */
  private static final double WIDEST_STEP = 6;

  /** The current panel. An end node's weight includes its tail. */
  public double low;

  public double high;
  public final double[] weights = new double[Panel.NODES];

  private final FactorIntegral integral;
  private double[] edges = new double[0];
  private int lastEdge;
  private int nextEdge;
  private double end;
  private double steepest;
  private double scale;

  public PanelWalk(FactorIntegral integral) {
    this.integral = integral;
  }

  /**
   * Starts before a date's first panel.
   *
   * @param steepest the largest change of a name's z with the factor
   * @param scale what multiplies every weight
   * @param further whether to go on where the losses were too small to matter, as a default may
   *     raise them
   */
  public void start(int date, double steepest, double scale, boolean further) {
    this.steepest = steepest;
    this.scale = scale;
    edges = integral.edgesAt[date];
    lastEdge = integral.edgeCounts[date] - 1;
    nextEdge = 1;
    high = edges[0];
    end = further ? Math.ceil(edges[lastEdge] + 1) : edges[lastEdge];
  }

  /** Moves to the next panel; false when there is none. */
  public boolean next() {
    if (high >= end) {
      return false;
    }
    low = high;
    nextEdge += nextEdge <= lastEdge && low >= edges[nextEdge] ? 1 : 0;
    double width =
        nextEdge <= lastEdge
            ? edges[nextEdge] - edges[nextEdge - 1]
            : Math.min(1, FactorIntegral.alignment(low));
    while (width * steepest > WIDEST_STEP) {
      width /= 2;
    }
    high = low + width;
    PanelRule.weigh(low, high, weights);
    weights[0] += low == edges[0] ? Normal.cdf(low) : 0;
    weights[Panel.NODES - 1] += high >= end ? Normal.tail(high) : 0;
    for (int node = 0; node < Panel.NODES; node++) {
      weights[node] *= scale;
    }
    return true;
  }
}
