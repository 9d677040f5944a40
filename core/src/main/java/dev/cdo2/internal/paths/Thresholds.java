package dev.cdo2.internal.paths;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.MarkedDownLoss;
import dev.cdo2.internal.model.SteppedLoss;
import org.jspecify.annotations.Nullable;

/**
 * Names' thresholds at some times, with their slopes, and the conditional probabilities that
 * follow. Threads may share it.
 */
public final class Thresholds {
  private static final double STEP = 1e-4;

  final int times;
  private final FactorModel model;
  private final @Nullable MarkedDownLoss down;
  private final @Nullable Thresholds marked;

  /**
   * At {@code time * names + name}: the threshold, and its slopes in the cumulative hazard and in
   * beta.
   */
  private final double[] level;

  private final double[] byHazard;
  private final double[] byBeta;

  /** Each period is cut into so many steps, over which a name's hazard rate is constant. */
  public Thresholds(FactorModel model, int steps) {
    this.model = model;
    down = model.loss instanceof MarkedDownLoss loss ? loss : null;
    marked = down == null ? null : new Thresholds(down.marked, steps);
    times = model.dates * steps;
    level = new double[times * model.names];
    byHazard = new double[level.length];
    byBeta = new double[level.length];
    for (int at = 0; at < level.length; at++) {
      int name = at % model.names;
      int time = at / model.names;
      if (name > 0 && model.loss.areAlike(name - 1, name)) {
        level[at] = level[at - 1];
        byHazard[at] = byHazard[at - 1];
        byBeta[at] = byBeta[at - 1];
        continue;
      }
      int end = name * model.dates + time / steps;
      double opening = time < steps ? 0 : model.cumulativeHazard[end - 1];
      double hazard =
          opening + (model.cumulativeHazard[end] - opening) * (time % steps + 1) / steps;
      level[at] = model.threshold(name, hazard);
      if (Math.abs(level[at]) < 1e6) {
        byHazard[at] = (model.threshold(name, hazard * (1 + STEP)) - level[at]) / (hazard * STEP);
        double beta = model.beta[name];
        double residual = model.residual[name];
        byBeta[at] =
            model.copula.gaussian
                ? 0
                : (model.copula.threshold(hazard, beta + STEP, residual - STEP * beta / residual)
                        - level[at])
                    / STEP;
      }
    }
  }

  /** Whether a model's losses follow from one threshold for each name and time, or two. */
  public static boolean giveSlopes(FactorModel model) {
    return !(model.loss instanceof SteppedLoss);
  }

  /** One draw of the factors, and a name's probability under it. It belongs to one thread. */
  public final class Given {
    /**
     * Of the name last asked for: the slopes of its probability in its cumulative hazard and in its
     * beta.
     */
    public double perHazard;

    public double perBeta;

    /** Under stochastic recovery, the same draw for the marked-down probabilities. */
    private final @Nullable Given markedDown = marked == null ? null : marked.new Given();

    private double factor;
    private final double[] outer = new double[model.outerFactors];

    /** The common factor is at a standard normal x, and any others are drawn. */
    public void draw(double x, long seed) {
      factor = model.copula.factor.fromNormal(x);
      if (markedDown != null) {
        markedDown.draw(x, seed);
      }
      for (int f = 0; f < outer.length; f++) {
        outer[f] = Normal.quantile(Seeds.uniform(Seeds.at(seed, -1L - f)));
      }
    }

    /** What a name's default adds, given its probability. */
    double loss(int name, int time, double probability) {
      return down == null || markedDown == null
          ? model.severity[name]
          : model.severity[name]
              * (down.base(name)
                  + down.perRatio(name)
                      * MarkedDownLoss.ratio(markedDown.probability(name, time), probability));
    }

    /**
     * Takes back a slope in that loss, over the probability, times some money. It adds what that
     * gives in any marked-down probability, and returns what it gives in the name's own, without
     * the money.
     */
    double passBack(
        int name, int date, double probability, double byLoss, double money, Gradient out) {
      if (down == null || markedDown == null) {
        return 0;
      }
      double byMarked = byLoss * model.severity[name] * down.perRatio(name);
      double ratio = MarkedDownLoss.ratio(markedDown.probability(name, date), probability);
      down.addMarked(name, date, money * byMarked * markedDown.perHazard, out);
      out.beta[name] += money * byMarked * markedDown.perBeta;
      return -byMarked * ratio;
    }

    /** With z = (c - beta M) / r, dz/dc is 1 / r and dz/dbeta is (z beta / r - M) / r. */
    public double probability(int name, int time) {
      int at = time * model.names + name;
      double threshold = level[at];
      for (int f = 0; f < outer.length; f++) {
        threshold -= model.outerLoading[name * outer.length + f] * outer[f];
      }
      double sum = 0;
      perHazard = 0;
      perBeta = 0;
      for (int regime = 0, own = name;
          regime < model.regimes.length;
          regime++, own += model.names) {
        double inverse = 1 / model.residual[own];
        double z = (threshold - model.beta[own] * factor) * inverse;
        double slope = model.regimes[regime] * model.copula.own.density(z) * inverse;
        sum += model.regimes[regime] * model.copula.own.cdf(z);
        perHazard += slope * byHazard[at];
        double beta = model.beta[own];
        double along = factor;
        if (model.state.sectors != null) {
          // The beta is that on the two factors of the name's sector together.
          beta = Math.sqrt(1 - model.residual[own] * model.residual[own]);
          along = (level[at] - threshold + model.beta[own] * factor) / beta;
        }
        perBeta += slope * (z * beta * inverse - along + byBeta[at]);
      }
      return Math.min(1, sum);
    }
  }
}
