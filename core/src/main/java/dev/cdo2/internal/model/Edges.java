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
   * Pairs of a normal score and the hazard that it is of, which all the models of those hazards
   * share.
   */
  private final double[] scores;

  /** Unless the scores are the thresholds: pairs of a threshold and the version of its name. */
  private final double[] known;

  /** Under a Student t copula: pairs of a chance and the score that it is of. */
  private final double[] given;

  Edges(FactorModel model) {
    this.model = model;
    CreditState state = model.state;
    shape = state.shape;
    firstEdge = new int[model.names + 1];
    for (int name = 0; name < model.names; name++) {
      firstEdge[name + 1] = firstEdge[name] + shape.edges(name, model.dates);
    }
    scores = state.edgeScores(model.cumulativeHazard, 2 * firstEdge[model.names]);
    given = new double[model.copula.isGiven() ? scores.length : 0];
    Arrays.fill(given, Double.NaN);
    known = new double[model.copula.gaussian ? 0 : scores.length];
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
  void addSlope(int name, int edge, double slope, Gradient out) {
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
    if (model.copula.gaussian) {
      return score(name, edge);
    }
    int at = 2 * (firstEdge[name] + edge);
    if (known[at + 1] != model.state.movedAt[name]) {
      known[at] = model.thresholdAt(name, score(name, edge));
      known[at + 1] = model.state.movedAt[name];
    }
    return known[at];
  }

  /**
   * Given a Student t copula's chi-squared variable, the chance that a name's latent variable is
   * below an edge.
   */
  double chanceUnderLaw(int name, int edge) {
    if (edge == Outcomes.SURVIVES) {
      return 1;
    }
    int at = 2 * (firstEdge[name] + edge);
    double score = score(name, edge);
    if (given[at + 1] != score) {
      given[at] = Normal.cdf(model.thresholdAt(name, score));
      given[at + 1] = score;
    }
    return given[at];
  }

  private double score(int name, int edge) {
    double hazard = hazard(name, edge);
    int at = 2 * (firstEdge[name] + edge);
    if (scores[at + 1] != hazard) {
      int before = name == 0 || edge >= edges(name - 1) ? at : 2 * (firstEdge[name - 1] + edge);
      if (scores[before + 1] == hazard) {
        scores[at] = scores[before];
        scores[at + 1] = hazard;
        return scores[at];
      }
      double share = shape.share(edge);
      double chance = share * Chances.ofHazard(hazard);
      double score =
          chance < 0.5
              ? Normal.quantile(chance)
              : Chances.score(share == 1 ? hazard : Chances.scaledHazard(hazard, share));
      scores[at] = Math.clamp(score, -FactorModel.FURTHEST, FactorModel.FURTHEST);
      scores[at + 1] = hazard;
    }
    return scores[at];
  }

  /** Takes a slope in an edge's threshold back to the name's hazards and beta. */
  public void addThresholdSlope(int name, int edge, double slope, Gradient out) {
    if (edge != Outcomes.SURVIVES) {
      addSlope(name, edge, model.passThreshold(name, score(name, edge), slope, out), out);
    }
  }

  /**
   * How many of a run of a name's edges a latent variable is not below. They must be {@linkplain
   * #prepare prepared}.
   */
  int passed(int name, int from, int to, double latent) {
    double[] thresholds = model.copula.gaussian ? scores : known;
    int count = 0;
    for (int at = 2 * (firstEdge[name] + from), end = at + 2 * (to - from); at < end; at += 2) {
      count += latent >= thresholds[at] ? 1 : 0;
    }
    return count;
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
