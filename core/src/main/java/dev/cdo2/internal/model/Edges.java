package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.Normal;
import java.util.Arrays;

/**
 * The thresholds at which a model's {@link Outcomes} end, each worked out when it is first wanted
 * on a market. Current ones are only read.
 */
public final class Edges {
  private final FactorModel model;
  private final LossShape shape;

  /** By name, and one more: the count of the edges before its own. */
  private final int[] firstEdge;

  /**
   * Pairs of a threshold and what it was worked out from. A Gaussian one rests on the hazard alone,
   * so all such models of some names share them.
   */
  private final double[] known;

  Edges(FactorModel model) {
    this.model = model;
    CreditState state = model.state;
    shape = state.shape;
    firstEdge = new int[model.names + 1];
    for (int name = 0; name < model.names; name++) {
      firstEdge[name + 1] = firstEdge[name] + shape.edges(name, model.dates);
    }
    if (model.copula.gaussian && state.gaussianEdges.length > 0) {
      known = state.gaussianEdges;
    } else {
      known = new double[2 * firstEdge[model.names]];
      Arrays.fill(known, -1);
      state.gaussianEdges = model.copula.gaussian ? known : state.gaussianEdges;
    }
  }

  public int edges(int name) {
    return firstEdge[name + 1] - firstEdge[name];
  }

  /** Whether two names have the same thresholds at the same edges. */
  public boolean areAlike(int a, int b) {
    return shape.sameEdges(a, b) && model.sameChances(a, b);
  }

  /** The cumulative hazard at an edge's time. */
  private double hazard(int name, int edge) {
    int date = shape.date(name, edge);
    double way = shape.way(name, edge);
    double after = model.cumulativeHazard[name * model.dates + date];
    return way == 1 || date == 0
        ? way * after
        : way * after + (1 - way) * model.cumulativeHazard[name * model.dates + date - 1];
  }

  /** The chance that a name's latent variable is below an edge. */
  double chance(int name, int edge) {
    return edge == Outcomes.SURVIVES ? 1 : shape.share(edge) * Chances.ofHazard(hazard(name, edge));
  }

  /** Takes a slope in that chance back to the name's hazards. */
  public void addSlope(int name, int edge, double slope, Gradient out) {
    if (edge != Outcomes.SURVIVES) {
      int date = shape.date(name, edge);
      double inHazard = slope * shape.share(edge) * Math.exp(-hazard(name, edge));
      out.cumulativeHazard[name * model.dates + date] += shape.way(name, edge) * inHazard;
      if (date > 0) {
        out.cumulativeHazard[name * model.dates + date - 1] +=
            (1 - shape.way(name, edge)) * inHazard;
      }
    }
  }

  public double at(int name, int edge) {
    if (edge == Outcomes.SURVIVES) {
      return Double.POSITIVE_INFINITY;
    }
    double hazard = hazard(name, edge);
    double source = model.copula.gaussian ? hazard : model.state.movedAt[name];
    int at = 2 * (firstEdge[name] + edge);
    if (known[at + 1] != source) {
      known[at] = solve(name, hazard, shape.share(edge));
      known[at + 1] = source;
    }
    return known[at];
  }

  private double solve(int name, double hazard, double share) {
    double chance = share * Chances.ofHazard(hazard);
    return model.copula.gaussian && chance > 0 && chance < 0.5
        ? Normal.quantile(chance)
        : model.threshold(name, share == 1 ? hazard : Chances.scaledHazard(hazard, share));
  }

  /** Works them all out, so that several threads can then read them. */
  public void prepare() {
    for (int name = 0; name < model.names; name++) {
      for (int edge = 0; edge < edges(name); edge++) {
        var _ = at(name, edge);
      }
    }
  }
}
