package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.LossUnit;
import dev.cdo2.internal.math.Normal;

/**
 * What each name adds to its pools under one {@link FactorModel}: its outcomes given the common
 * factor, their mean, and the way back from slopes in those to its hazards, loss and beta.
 */
public abstract sealed class NameLoss permits FixedLoss, MarkedDownLoss, SteppedLoss {
  final FactorModel model;
  final CreditState state;

  /** For what only the model's own thread works out. */
  final Outcomes scratch;

  NameLoss(FactorModel model) {
    this.model = model;
    state = model.state;
    scratch = newOutcomes();
  }

  /** Room for any name's. */
  public final Outcomes newOutcomes() {
    return new Outcomes(state.shape.most());
  }

  public final Edges edges() {
    return model.edges();
  }

  /** Works out every threshold, so that several threads can then read them. */
  public void prepare() {
    var _ = model.thresholds();
  }

  /** Writes a name's outcomes by a date, each with its mean over the factor, and returns them. */
  public Outcomes outcomes(int name, int date, Outcomes out) {
    out.count = 0;
    state.shape.write(state, name, date, model.flow, out);
    return out;
  }

  /** The same with their chances, given the factor. It must be {@linkplain #prepare prepared}. */
  public final Outcomes given(int name, int date, double factor, Outcomes out) {
    double before = 0;
    for (int s = 0, count = outcomes(name, date, out).count; s < count; s++) {
      double reached =
          out.edge[s] == Outcomes.SURVIVES
              ? 1
              : model.conditionalProbability(name, threshold(name, out.edge[s]), factor);
      out.chance[s] = reached - before;
      out.value[s] *= multiple(name, date, factor);
      before = reached;
    }
    return out;
  }

  /** What a name adds by a date on one path, likewise. The outcomes are overwritten. */
  public final double onPath(int name, int date, double factor, double latent, Outcomes out) {
    for (int s = 0, count = outcomes(name, date, out).count; s < count; s++) {
      if (out.edge[s] == Outcomes.SURVIVES || latent < threshold(name, out.edge[s])) {
        return out.value[s] * multiple(name, date, factor);
      }
    }
    return 0;
  }

  /** The latent variable at which an edge lies. */
  double threshold(int name, int edge) {
    return model.lastThreshold(name, edge);
  }

  /** What an outcome adds given the factor, over its mean. */
  double multiple(int name, int date, double factor) {
    return 1;
  }

  /**
   * Takes slopes in a name's outcomes, given the factor, back to a gradient.
   *
   * @param byChance by outcome, the slope in its chance
   * @param byValue the slope in what it adds, over its chance
   */
  public void addSlopes(
      int name, int date, double factor, double[] byChance, double[] byValue, Gradient out) {
    Outcomes own = given(name, date, factor, scratch);
    for (int s = 0; s < own.count; s++) {
      out.loss[name] += byValue[s] * own.chance[s] * own.perLoss[s];
      if (own.edge[s] != Outcomes.SURVIVES) {
        double slope =
            model.passBack(name, threshold(name, own.edge[s]), factor, own.fall(byChance, s), out);
        edges().addThresholdSlope(name, own.edge[s], slope, out);
      }
    }
  }

  /**
   * The slope of a default's loss in the severity, with the probabilities held: 1 if that is all it
   * loses, and otherwise 0.
   */
  public abstract double perSeverity(int name);

  /** The cumulative hazard of the rarest event that a name's loss follows. */
  public final double lowestHazard(int name, int date) {
    return state.markedHazard[name * model.dates + date];
  }

  /**
   * Whether two names have the same conditional default probabilities, and losses that depend alike
   * on the factor.
   */
  public boolean areAlike(int a, int b) {
    return model.sameChances(a, b);
  }

  /**
   * The largest unit of which all that the live names can add by maturity is a multiple; 0 if that
   * depends on the factor.
   */
  public double unit() {
    double unit = 0;
    for (int name = 0; name < model.names; name++) {
      int count = state.defaulted.get(name) ? 0 : outcomes(name, model.dates - 1, scratch).count;
      for (int s = 0; s < count; s++) {
        unit = LossUnit.common(unit, scratch.value[s]);
      }
    }
    return unit;
  }

  /** What a name that has not defaulted is expected to add by a date. */
  public final double expected(int name, int date) {
    if (model.copula.isGiven()) {
      return expectedUnderLaw(name, date);
    }
    if (!state.shape.runsOff()) {
      return model.severity[name]
          * Chances.ofHazard(model.cumulativeHazard[name * model.dates + date]);
    }
    Outcomes own = outcomes(name, date, scratch);
    double sum = 0;
    for (int s = 0; s < own.count; s++) {
      sum += own.fall(own.value, s) * edges().chance(name, own.edge[s]);
    }
    return sum;
  }

  /**
   * Given a Student t copula's chi-squared variable, a name's chance of default is no longer its
   * curve's.
   */
  double expectedUnderLaw(int name, int date) {
    Outcomes own = outcomes(name, date, scratch);
    double sum = 0;
    for (int s = 0; s < own.count; s++) {
      sum += own.fall(own.value, s) * edges().chanceUnderLaw(name, own.edge[s]);
    }
    return sum;
  }

  /** Adds its gradient, with a weight. */
  void addExpectedUnderLaw(int name, int date, double weight, Gradient out) {
    Outcomes own = outcomes(name, date, scratch);
    for (int s = 0; s < own.count; s++) {
      double threshold = edges().at(name, own.edge[s]);
      edges()
          .addThresholdSlope(
              name, own.edge[s], weight * own.fall(own.value, s) * Normal.density(threshold), out);
      out.loss[name] += weight * own.fall(own.perLoss, s) * Normal.cdf(threshold);
    }
  }

  /** What the names that have not defaulted are expected to add to a pool of them all by a date. */
  public final double expected(int date) {

    boolean byName = state.shape.runsOff() || model.copula.isGiven();
    double sum = 0;
    for (int name = 0; name < model.names && byName; name++) {
      sum += state.defaulted.get(name) ? 0 : expected(name, date);
    }
    double hazard = 0;
    double chance = 0;
    for (int name = 0; name < model.names && !byName; name++) {
      if (model.cumulativeHazard[name * model.dates + date] != hazard) {
        hazard = model.cumulativeHazard[name * model.dates + date];
        chance = Chances.ofHazard(hazard);
      }
      sum += chance == 1 && state.defaulted.get(name) ? 0 : model.severity[name] * chance;
    }
    return sum;
  }

  /** Adds the gradient of that, with a weight. */
  public final void addExpected(int date, double weight, Gradient out) {
    for (int name = 0; name < model.names && weight != 0; name++) {
      if (model.copula.isGiven()) {
        addExpectedUnderLaw(name, date, weight, out);
      } else if (state.shape.runsOff()) {
        Outcomes own = outcomes(name, date, scratch);
        for (int s = 0; s < own.count; s++) {
          edges().addSlope(name, own.edge[s], weight * own.fall(own.value, s), out);
          out.loss[name] += weight * own.fall(own.perLoss, s) * edges().chance(name, own.edge[s]);
        }
      } else {
        int at = name * model.dates + date;
        double chance = Chances.ofHazard(model.cumulativeHazard[at]);
        out.cumulativeHazard[at] += weight * model.severity[name] * (1 - chance);
        out.loss[name] += weight * model.severityPerLoss * chance;
      }
    }
  }

  /**
   * Whether a worse factor can lower what the names add, as where what they recover is not fixed.
   */
  public boolean canFallInABadMarket() {
    return model.flow != Flow.LOST;
  }

  /**
   * Whether what a name has added can change without any further default, so that a pool's mean may
   * fall.
   */
  public boolean isMarkedAgain() {
    return false;
  }

  /** False where balances run off. */
  public final boolean isTheSameOnEveryDate() {
    return !state.shape.runsOff();
  }

  /** Has the thresholds of any further model follow those of its own. */
  void followThresholds() {}
}
