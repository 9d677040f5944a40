package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.Normal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The thresholds at which a model's {@link Steps} end, each worked out when it is first wanted on a
 * market. Current ones are only read.
 */
public final class StepThresholds {
  private final FactorModel model;
  private final @Nullable LossShape shape;

  /** By name, and one more: the count of the edges before its own. */
  private final int[] firstEdge;

  /**
   * Pairs of a threshold and what it was worked out from. A Gaussian one rests on the hazard alone,
   * so all such models of some names share them.
   */
  private final double[] known;

  StepThresholds(FactorModel model) {
    this.model = model;
    CreditState state = model.state;
    shape = state.shape;
    firstEdge = new int[model.names + 1];
    for (int name = 0; name < model.names; name++) {
      firstEdge[name + 1] =
          firstEdge[name] + (shape == null ? model.dates : shape.edges(name, model.dates));
    }
    if (model.copula.gaussian && state.gaussianSteps.length > 0) {
      known = state.gaussianSteps;
    } else {
      known = new double[2 * firstEdge[model.names]];
      Arrays.fill(known, -1);
      state.gaussianSteps = model.copula.gaussian ? known : state.gaussianSteps;
    }
  }

  public int edges(int name) {
    return firstEdge[name + 1] - firstEdge[name];
  }

  /** Whether two names have the same thresholds at the same edges. */
  public boolean areAlike(int a, int b) {
    return (shape == null || shape.sameEdges(a, b)) && model.sameChances(a, b);
  }

  private int date(int name, int edge) {
    return shape == null ? edge : shape.date(name, edge);
  }

  private double way(int name, int edge) {
    return shape == null ? 1 : shape.way(name, edge);
  }

  private double share(int edge) {
    return shape == null ? 1 : shape.share(edge);
  }

  /** The cumulative hazard at an edge's time. */
  private double hazard(int name, int edge) {
    int date = date(name, edge);
    double way = way(name, edge);
    double after = model.cumulativeHazard[name * model.dates + date];
    return way == 1 || date == 0
        ? way * after
        : way * after + (1 - way) * model.cumulativeHazard[name * model.dates + date - 1];
  }

  /** The chance that a name's latent variable is below an edge. */
  double chance(int name, int edge) {
    return edge == Steps.SURVIVES ? 1 : share(edge) * Chances.ofHazard(hazard(name, edge));
  }

  /** Takes a slope in that chance back to the name's hazards. */
  public void addSlope(int name, int edge, double slope, Gradient out) {
    if (edge != Steps.SURVIVES) {
      int date = date(name, edge);
      double inHazard = slope * share(edge) * Math.exp(-hazard(name, edge));
      out.cumulativeHazard[name * model.dates + date] += way(name, edge) * inHazard;
      if (date > 0) {
        out.cumulativeHazard[name * model.dates + date - 1] += (1 - way(name, edge)) * inHazard;
      }
    }
  }

  public double at(int name, int edge) {
    if (edge == Steps.SURVIVES) {
      return Double.POSITIVE_INFINITY;
    }
    double hazard = hazard(name, edge);
    double source = model.copula.gaussian ? hazard : model.state.movedAt[name];
    int at = 2 * (firstEdge[name] + edge);
    if (known[at + 1] != source) {
      known[at] = solve(name, hazard, share(edge));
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

  /** What a name adds by a date if its latent variable has a value. The steps are overwritten. */
  public double added(int name, int date, double latent, Steps steps) {
    for (int s = 0, count = model.steps(name, date, steps).count; s < count; s++) {
      if (steps.edge[s] == Steps.SURVIVES || latent < at(name, steps.edge[s])) {
        return steps.value[s];
      }
    }
    return 0;
  }
}
