package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.Normal;

/**
 * Amraoui and Hitier's stochastic recovery. A default loses (1 - floor) q / p of its notional,
 * where p is the name's conditional probability and q its marked-down one.
 */
public final class MarkedDownLoss extends NameLoss {
  /** The model of the marked-down probabilities. It follows the other's loadings. */
  public final FactorModel marked;

  MarkedDownLoss(FactorModel model) {
    super(model);
    marked = model.onHazards(state.markedHazard);
  }

  /** A default adds the severity times (this + {@link #perRatio} q / p). */
  public double base(int name) {
    double markdown = state.markdown[name];
    return markdown == 1 ? 1 : model.flow == Flow.LOST ? 0 : 1 / (1 - markdown * (1 - state.floor));
  }

  public double perRatio(int name) {
    double markdown = state.markdown[name];
    return markdown == 1
        ? 0
        : model.flow == Flow.LOST ? 1 / Math.max(1e-100, markdown) : (state.floor - 1) * base(name);
  }

  /** q / p, which is 0 where both are. */
  public static double ratio(double q, double p) {
    return Math.min(1, q / (p + 1e-300));
  }

  private double ratio(int name, int date, double factor) {
    return ratio(
        marked.conditionalProbability(name, marked.lastThreshold(name, date), factor),
        model.conditionalProbability(name, model.lastThreshold(name, date), factor));
  }

  @Override
  double multiple(int name, int date, double factor) {
    return base(name) + perRatio(name) * ratio(name, date, factor);
  }

  @Override
  public void addSlopes(
      int name, int date, double factor, double[] byChance, double[] byValue, Gradient out) {
    if (state.markdown[name] == 1) {
      super.addSlopes(name, date, factor, byChance, byValue, out);
      return;
    }
    double byQ = byValue[0] * model.severity[name] * perRatio(name);
    double byP = byChance[0] - byQ * ratio(name, date, factor);
    edges()
        .addThresholdSlope(
            name, date, model.passBack(name, threshold(name, date), factor, byP, out), out);
    addMarkedThreshold(
        name, date, marked.passBack(name, marked.lastThreshold(name, date), factor, byQ, out), out);
  }

  private void addMarkedThreshold(int name, int date, double slope, Gradient out) {
    double hazard = state.markedHazard[name * model.dates + date];
    addMarked(
        name,
        date,
        marked.passThreshold(name, Chances.score(hazard), slope, out) * Math.exp(-hazard),
        out);
  }

  /**
   * Adds a slope in a name's marked-down hazard H' = -log(1 - k (1 - exp(-H))), where k is in
   * proportion to its loss.
   */
  public void addMarked(int name, int date, double slope, Gradient out) {
    int at = name * state.dates + date;
    double k = state.markdown[name];
    if (k > 0 && k < 1) {
      out.cumulativeHazard[at] +=
          slope * k * Math.exp(state.markedHazard[at] - state.cumulativeHazard[at]);
      out.loss[name] += slope * Math.expm1(state.markedHazard[at]) / state.loss[name];
    }
  }

  @Override
  public double perSeverity(int name) {
    return state.markdown[name] == 1 ? 1 : 0;
  }

  @Override
  public double unit() {
    return 0;
  }

  @Override
  double expectedUnderLaw(int name, int date) {
    return model.severity[name]
        * (base(name) * edges().chanceUnderLaw(name, date)
            + perRatio(name) * marked.edges().chanceUnderLaw(name, date));
  }

  private double markedThreshold(int name, int date) {
    return marked.edges().at(name, date);
  }

  @Override
  void addExpectedUnderLaw(int name, int date, double weight, Gradient out) {
    if (state.markdown[name] == 1) {
      super.addExpectedUnderLaw(name, date, weight, out);
      return;
    }
    double money = weight * model.severity[name];
    edges()
        .addThresholdSlope(
            name, date, money * base(name) * Normal.density(edges().at(name, date)), out);
    addMarkedThreshold(
        name, date, money * perRatio(name) * Normal.density(markedThreshold(name, date)), out);
  }

  @Override
  public boolean isMarkedAgain() {
    return true;
  }

  @Override
  void followThresholds() {
    var _ = marked.thresholds();
  }
}
