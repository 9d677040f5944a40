package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import java.util.Arrays;

/**
 * Even nodes of the factor for a whole law whose names turn sharply from safe to lost. They cover
 * only the stretch in which some name turns, as the law is constant on either side. Their step
 * follows the most names that turn together. It allocates nothing.
 */
final class SteepNodes {
  private static final double REACH = 7;
  private static final double WIDEST_STEP = 0.1;

  /** A name turns within so many of its own deviations. */
  private static final double TURN = 5.5;

  private final FactorModel model;

  /** The names that turn in each stretch of the factor. */
  private final int[] turning = new int[1024];

  private double low;
  private double high;

  SteepNodes(FactorModel model) {
    this.model = model;
  }

  /**
   * Writes whole rows of nodes with their weights, and returns their count. A finer law has its
   * step so many times shorter.
   */
  int lay(int date, double finer, double[] nodes, double[] weights) {
    double steepest = model.steepest();
    int together =
        model.copula.normalLaws
            ? survey(date, Math.max(1 / steepest, 2 * REACH / turning.length))
            : model.names;
    double from = model.copula.normalLaws && low < high ? low : -REACH;
    double to = model.copula.normalLaws && low < high ? high : REACH;
    double wanted = Math.min(WIDEST_STEP, 1.6 / (finer * steepest * Math.sqrt(together + 3.0)));
    int count =
        (int)
            Math.min(
                nodes.length, Math.ceil(((to - from) / wanted + 1) / Panel.NODES) * Panel.NODES);
    double step = (to - from) / (count - 1);
    for (int j = 0; j < count; j++) {
      nodes[j] = from + j * step;
      weights[j] = step * Normal.density(nodes[j]);
    }
    weights[0] = beyond(-from, step);
    weights[count - 1] = beyond(to, step);
    return count;
  }

  /** The weights of a node and of all that would lie above it, by Euler and Maclaurin's formula. */
  private static double beyond(double node, double step) {
    double edge = node - step / 2;
    return Normal.tail(edge) - step * step / 24 * edge * Normal.density(edge);
  }

  /**
   * Finds the stretch, and returns the most names that turn in three neighbouring bins of a width.
   */
  private int survey(int date, double width) {
    low = REACH;
    high = -REACH;
    Arrays.fill(turning, 0);
    for (int at = 0; at < model.beta.length; at++) {
      int name = at % model.names;
      double beta = model.beta[at];
      double hazard = model.cumulativeHazard[name * model.dates + date];
      if (beta != 0 && hazard > 0 && !model.state.defaulted.get(name)) {
        double centre = model.copula.threshold(hazard, beta, model.residual[at]) / beta;
        double marked =
            model.copula.threshold(model.loss.lowestHazard(name, date), beta, model.residual[at])
                / beta;
        double half = TURN * model.residual[at] / Math.abs(beta) + 1e-3;
        low = Math.min(low, Math.max(-REACH, Math.min(centre, marked) - half));
        high = Math.max(high, Math.min(REACH, Math.max(centre, marked) + half));
        turning[(int) Math.clamp((centre + REACH) / width, 0, turning.length - 1)]++;
      }
    }
    int most = 0;
    for (int bin = 2; bin < turning.length; bin++) {
      most = Math.max(most, turning[bin - 2] + turning[bin - 1] + turning[bin]);
    }
    return Math.min(most, model.names);
  }
}
