package dev.cdo2.internal.reference;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The last step of the scalar reverse pass, under the Gaussian copula: from slopes in the names'
 * conditional chances and losses to those in their hazards, losses and betas.
 */
final class NameSlopes {
  private final FactorModel model;

  /**
   * By name, for the date in hand: the slopes in its two cumulative hazards, in its beta and in its
   * severity.
   */
  private final double[] byHazard;

  private final double[] byMarked;
  private final double[] byBeta;
  private final double[] bySeverity;

  NameSlopes(FactorModel model) {
    this.model = model;
    byHazard = new double[model.names];
    byMarked = new double[model.names];
    byBeta = new double[model.names];
    bySeverity = new double[model.names];
  }

  /** Takes one node's slopes: in each name's chance p, and in its loss, divided by p. */
  void add(int date, double x, double[] byChance, double[] byLoss) {
    FactorModel marked = model.marked == null ? model : model.marked;
    double[] thresholds = model.thresholds();
    double[] markedThresholds = marked.thresholds();
    for (int name = 0; name < model.names; name++) {
      int at = name * model.dates + date;
      double p = model.conditionalProbability(name, thresholds[at], x);
      double q = model.conditionalProbability(name, markedThresholds[at], x);
      double byQ = byLoss[name] * model.severity[name] * model.lossPerRatio(name);
      byHazard[name] +=
          pass(
              name,
              x,
              thresholds[at],
              model.cumulativeHazard[at],
              byChance[name] - byQ * FactorModel.ratio(q, p));
      byMarked[name] += pass(name, x, markedThresholds[at], marked.cumulativeHazard[at], byQ);
      bySeverity[name] += byLoss[name] * p * model.lossPerSeverity(name);
    }
  }

  /**
   * Adds what a slope in N((c - beta x) / r) gives in beta, and returns what it gives in the hazard
   * H, for c = N^-1(1 - exp(-H)).
   */
  private double pass(int name, double x, double threshold, double hazard, double slope) {
    double inHazard = 0;
    for (int regime = 0, at = name;
        regime < model.regimes.length && Math.abs(threshold) < 40;
        regime++, at += model.names) {
      double r = model.residual[at];
      double z = (threshold - model.beta[at] * x) / r;
      double inZ = slope * model.regimes[regime] * Normal.density(z);
      byBeta[name] += inZ * (z * model.beta[at] / r - x) / r;
      inHazard += inZ / r * Math.exp(-hazard) / Normal.density(threshold);
    }
    return inHazard;
  }

  void finishDate(int date, Gradient out) {
    for (int name = 0; name < model.names; name++) {
      out.cumulativeHazard[name * model.dates + date] += byHazard[name];
      out.addMarked(model.state, name, date, byMarked[name]);
      out.beta[name] += byBeta[name];
      out.loss[name] += model.severityPerLoss * bySeverity[name];
    }
    Stream.of(byHazard, byMarked, byBeta, bySeverity).forEach(sums -> Arrays.fill(sums, 0));
  }
}
