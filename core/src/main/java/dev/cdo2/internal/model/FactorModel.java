package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.LossUnit;
import dev.cdo2.internal.math.Normal;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each name's default probability and loss, given the common factor: all that an engine knows of
 * the market.
 *
 * <p>A name has defaulted by a date when beta M + shift + residual E is below its threshold. M is
 * the common factor, E the name's own, and the shift comes from any outer factors. Under a mixture
 * by name, each name also draws one of several regimes, each with a beta of its own.
 *
 * <p>Under stochastic recovery a default loses (1 - floor) q / p of its notional, where p is the
 * name's conditional probability and q its marked-down one. Under a {@link LossShape} its loss is
 * {@link Steps} of its latent variable instead.
 */
public final class FactorModel {
  /** Stands in for a residual of 0, so that beta 1 gives a step and no division by zero. */
  private static final double LEAST_RESIDUAL = 1e-12;

  /** Stands in for an infinite threshold. */
  private static final double FURTHEST = 1e30;

  public final CreditState state;
  public final int names;
  public final int dates;
  public final Copula copula;

  /** The state's own. */
  public final double[] cumulativeHazard;

  /**
   * What a default adds to a pool, per unit of its share: the state's loss, or what is recovered.
   */
  public final double[] severity;

  /**
   * The most that a default can add. With fixed recoveries it is the severity; otherwise that is
   * its mean.
   */
  public final double[] greatestSeverity;

  /**
   * Under stochastic recovery, the model of the marked-down probabilities. It follows this one's
   * loadings.
   */
  public final @Nullable FactorModel marked;

  /** The slope of the severity in the state's loss: 1, or -1 for what is recovered. */
  public final double severityPerLoss;

  /** The chance of each regime. */
  public final double[] regimes;

  /**
   * At {@code regime * names + name}: beta, and the weight of the name's own risk, which brings its
   * variance to 1.
   */
  public final double[] beta;

  public final double[] residual;
  public final int outerFactors;

  /** At {@code name * outerFactors + factor}. */
  public final double[] outerLoading;

  /** What the outer factors add in the current {@link #setScenario scenario}. */
  public final double[] shift;

  /** By regime and name: the loadings before any bump. */
  private final double[][] loadings;

  private final Flow flow;
  private final long[] thresholdsAt;
  private double @Nullable [] thresholds;
  private @Nullable StepThresholds stepThresholds;
  private final Steps scratch;

  FactorModel(CreditState state, double[][] loadings, double[] regimes, Copula copula, Flow flow) {
    this.state = state;
    this.loadings = loadings;
    this.regimes = regimes;
    this.copula = copula;
    this.flow = flow;
    severityPerLoss = flow == Flow.LOST ? 1 : -1;
    cumulativeHazard = state.cumulativeHazard;
    severity = severityPerLoss > 0 ? state.loss : state.recovered;
    names = state.names;
    dates = state.dates;
    beta = new double[loadings.length];
    residual = new double[loadings.length];
    shift = new double[names];
    thresholdsAt = new long[names];
    outerFactors = loadings[0].length - 1;
    outerLoading = new double[names * outerFactors];
    IntStream.range(0, names).forEach(this::readLoadings);
    state.models.add(this);
    scratch = newSteps();
    greatestSeverity = severityPerLoss > 0 ? state.greatestLoss : state.greatestRecovered;
    marked = state.floor < 1 ? new FactorModel(this) : null;
  }

  private FactorModel(FactorModel unmarked) {
    state = unmarked.state;
    loadings = unmarked.loadings;
    regimes = unmarked.regimes;
    copula = unmarked.copula;
    flow = unmarked.flow;
    severityPerLoss = unmarked.severityPerLoss;
    cumulativeHazard = state.markedHazard;
    severity = unmarked.severity;
    greatestSeverity = unmarked.greatestSeverity;
    scratch = unmarked.scratch;
    names = state.names;
    dates = state.dates;
    beta = unmarked.beta;
    residual = unmarked.residual;
    shift = unmarked.shift;
    thresholdsAt = new long[names];
    outerFactors = unmarked.outerFactors;
    outerLoading = unmarked.outerLoading;
    marked = null;
  }

  /** This model under other laws. It follows this one's loadings. */
  public FactorModel under(Copula laws) {
    return new FactorModel(state, loadings, regimes, laws, flow);
  }

  /** This model's laws on some names that all have one correlation. */
  public FactorModel flat(CreditState on, double correlation) {
    return mixedByName(on, new double[] {correlation}, new double[] {1});
  }

  /** The same, where each name draws one of several correlations. */
  public FactorModel mixedByName(CreditState on, double[] correlations, double[] weights) {
    double[][] rows =
        IntStream.range(0, correlations.length * on.names)
            .mapToObj(at -> new double[] {Math.sqrt(correlations[at / on.names])})
            .toArray(double[][]::new);
    return new FactorModel(on, rows, weights.clone(), copula, flow);
  }

  /**
   * The model in which each name adds another flow to its pools. It follows this one's loadings.
   */
  public FactorModel of(Flow other) {
    return new FactorModel(state, loadings, regimes, copula, other);
  }

  /** Takes other correlations and weights, as many as it had. */
  public void setRegimes(double[] correlations, double[] weights) {
    System.arraycopy(weights, 0, regimes, 0, regimes.length);
    for (int regime = 0; regime < regimes.length; regime++) {
      load(regime, correlations[regime]);
    }
    readAllLoadings();
  }

  /** Gives every name of a model with one regime the same correlation. */
  public void setFlat(double correlation) {
    load(0, correlation);
    readAllLoadings();
  }

  private void load(int regime, double correlation) {
    double loading = Math.sqrt(correlation);
    for (int at = regime * names; at < (regime + 1) * names; at++) {
      loadings[at][0] = loading;
    }
  }

  /** Models that follow one another share their loadings. */
  @SuppressWarnings("ReferenceEquality")
  private void readAllLoadings() {
    for (int i = 0; i < state.models.size(); i++) {
      FactorModel each = state.models.get(i);
      for (int name = 0; name < names && each.loadings == loadings; name++) {
        each.readLoadings(name);
      }
    }
    state.moveAll();
  }

  void setBeta(int name, double value) {
    loadings[name][0] = value;
    state.loadingsMoved(name);
  }

  void readLoadings(int name) {
    for (int at = name; at < loadings.length; at += names) {
      double explained = 0;
      for (double loading : loadings[at]) {
        explained += loading * loading;
      }
      double wanted = Math.clamp(explained + state.correlationBump, 0, 1);
      double scale =
          state.correlationBump == 0 || explained == 0 ? 1 : Math.sqrt(wanted / explained);
      double value =
          Math.clamp(
              (explained == 0 ? Math.sqrt(wanted) : scale * loadings[at][0]) + state.betaBump[name],
              -1,
              1);
      double rest = (1 - value) * (1 + value);
      for (int f = 0; f < outerFactors; f++) {
        double loading = scale * loadings[at][1 + f];
        outerLoading[name * outerFactors + f] = loading;
        rest -= loading * loading;
      }
      beta[at] = value;
      residual[at] = Math.max(LEAST_RESIDUAL, Math.sqrt(Math.max(0, rest)));
    }
  }

  /** Fixes the outer factors at the values that start at an offset, times a sign. */
  public void setScenario(double[] factors, int offset, double sign) {
    for (int name = 0; name < names; name++) {
      double sum = 0;
      for (int f = 0; f < outerFactors; f++) {
        sum += outerLoading[name * outerFactors + f] * factors[offset + f];
      }
      shift[name] = sign * sum;
      state.moved(name);
    }
  }

  /**
   * Every threshold, by scalar code, at {@code name * dates + date}. Current ones are only read.
   */
  public double[] thresholds() {
    if (marked != null) {
      var _ = marked.thresholds();
    }
    if (thresholds == null) {
      thresholds = new double[names * dates];
    }
    for (int name = 0; name < names; name++) {
      if (thresholdsAt[name] != state.movedAt[name]) {
        boolean repeat = name > 0 && defaultAlike(name - 1, name);
        for (int at = name * dates; at < (name + 1) * dates; at++) {
          thresholds[at] = repeat ? thresholds[at - dates] : threshold(name, cumulativeHazard[at]);
        }
        thresholdsAt[name] = state.movedAt[name];
      }
    }
    return thresholds;
  }

  /** A name's threshold at the time when it has the given cumulative hazard. */
  public double threshold(int name, double hazard) {
    return Math.clamp(copula.threshold(hazard, beta[name], residual[name]), -FURTHEST, FURTHEST);
  }

  /** The chance that a name is past a threshold, given M. */
  public double conditionalProbability(int name, double threshold, double factor) {
    double sum = 0;
    for (int regime = 0, at = name; regime < regimes.length; regime++, at += names) {
      sum +=
          regimes[regime]
              * copula.own.cdf((threshold - shift[name] - beta[at] * factor) / residual[at]);
    }
    return Math.min(1, sum);
  }

  /**
   * What a name's default by a date adds to a pool, given M. The {@link #thresholds} must be
   * current.
   */
  public double conditionalLoss(int name, int date, double factor) {
    return marked == null
        ? severity[name]
        : severity[name]
            * (lossBase(name)
                + lossPerRatio(name)
                    * ratio(
                        marked.probabilityBy(name, date, factor),
                        probabilityBy(name, date, factor)));
  }

  private double probabilityBy(int name, int date, double factor) {
    return conditionalProbability(
        name, Objects.requireNonNull(thresholds)[name * dates + date], factor);
  }

  /** q / p, which is 0 where both are. */
  public static double ratio(double q, double p) {
    return Math.min(1, q / (p + 1e-300));
  }

  /** A default adds the severity times (this + {@link #lossPerRatio} q / p). */
  public double lossBase(int name) {
    double markdown = state.markdown[name];
    return markdown == 1 ? 1 : severityPerLoss > 0 ? 0 : 1 / (1 - markdown * (1 - state.floor));
  }

  public double lossPerRatio(int name) {
    double markdown = state.markdown[name];
    return markdown == 1
        ? 0
        : severityPerLoss > 0 ? 1 / Math.max(1e-100, markdown) : (state.floor - 1) * lossBase(name);
  }

  /**
   * The slope of a default's loss in the severity, with the probabilities held: 0 if it is marked
   * down or has steps, and otherwise 1.
   */
  public double lossPerSeverity(int name) {
    return state.markdown[name] == 1 && !hasSteps() ? 1 : 0;
  }

  /** Whether a default's loss depends on the factor. */
  public boolean lossVaries() {
    return marked != null || hasSteps();
  }

  public boolean hasSteps() {
    return state.shape != null;
  }

  /** Whether balances fall over time. */
  public boolean runsOff() {
    return state.shape != null && state.shape.runsOff();
  }

  /** Room for any name's. */
  public Steps newSteps() {
    return new Steps(state.shape == null ? 1 : state.shape.most());
  }

  /**
   * Writes a name's steps by a date, and returns them. With no shape it has one. Losses must not be
   * marked down.
   */
  public Steps steps(int name, int date, Steps out) {
    out.count = 0;
    if (state.shape == null) {
      out.add(date, severity[name], severityPerLoss);
    } else if (state.defaulted.get(name)) {
      out.add(Steps.SURVIVES, severity[name], 0);
    } else {
      state.shape.write(state, name, date, flow, out);
    }
    return out;
  }

  /**
   * The largest unit of which all that the live names can add by maturity is a multiple; 0 if that
   * depends on the factor.
   */
  public double lossUnit() {
    double unit = 0;
    for (int name = 0; name < names && marked == null; name++) {
      for (int s = 0, count = state.defaulted.get(name) ? 0 : steps(name, dates - 1, scratch).count;
          s < count;
          s++) {
        unit = LossUnit.common(unit, scratch.value[s]);
      }
    }
    return unit;
  }

  public StepThresholds stepThresholds() {
    if (stepThresholds == null) {
      stepThresholds = new StepThresholds(this);
    }
    return stepThresholds;
  }

  /** What a name that has not defaulted is expected to add by a date. */
  public double expectedLoss(int name, int date) {
    if (copula.isGiven()) {
      return expectedLossGiven(name, date);
    }
    if (!runsOff()) {
      return severity[name] * Chances.ofHazard(cumulativeHazard[name * dates + date]);
    }
    Steps steps = steps(name, date, scratch);
    double sum = 0;
    for (int s = 0; s < steps.count; s++) {
      sum += fall(steps.value, s, steps.count) * stepThresholds().chance(name, steps.edge[s]);
    }
    return sum;
  }

  /**
   * Given a Student t copula's chi-squared variable, a name's chance of default is no longer its
   * curve's. The {@link #thresholds} must be current.
   */
  private double expectedLossGiven(int name, int date) {
    if (!hasSteps()) {
      int at = name * dates + date;
      double own = lossBase(name) * Normal.cdf(Objects.requireNonNull(thresholds)[at]);
      return severity[name]
          * (marked == null
              ? own
              : own
                  + lossPerRatio(name) * Normal.cdf(Objects.requireNonNull(marked.thresholds)[at]));
    }
    Steps steps = steps(name, date, scratch);
    double sum = 0;
    for (int s = 0; s < steps.count; s++) {
      sum +=
          fall(steps.value, s, steps.count)
              * (steps.edge[s] == Steps.SURVIVES
                  ? 1
                  : Normal.cdf(stepThresholds().at(name, steps.edge[s])));
    }
    return sum;
  }

  /** Adds the gradient of that, with a weight. */
  void addExpectedLoss(int name, int date, double weight, Gradient out) {
    if (!runsOff()) {
      double chance = Chances.ofHazard(cumulativeHazard[name * dates + date]);
      out.cumulativeHazard[name * dates + date] += weight * severity[name] * (1 - chance);
      out.loss[name] += weight * severityPerLoss * chance;
      return;
    }
    Steps steps = steps(name, date, scratch);
    for (int s = 0; s < steps.count; s++) {
      stepThresholds()
          .addSlope(name, steps.edge[s], weight * fall(steps.value, s, steps.count), out);
      out.loss[name] +=
          weight
              * fall(steps.perLoss, s, steps.count)
              * stepThresholds().chance(name, steps.edge[s]);
    }
  }

  private static double fall(double[] byStep, int s, int count) {
    return byStep[s] - (s + 1 < count ? byStep[s + 1] : 0);
  }

  /** A name's severity if it recovered nothing. */
  public double severityAtZero(int name) {
    return severityPerLoss > 0 ? state.loss[name] + state.recovered[name] : 0;
  }

  /** What the names that have not defaulted are expected to add to a pool of them all by a date. */
  public double expectedLoss(int date) {
    double sum = 0;
    double hazard = 0;
    double chance = 0;
    if (copula.isGiven() && !hasSteps()) {
      var _ = thresholds();
    }
    boolean byName = runsOff() || copula.isGiven();
    for (int name = 0; name < names && byName; name++) {
      sum += state.defaulted.get(name) ? 0 : expectedLoss(name, date);
    }
    for (int name = 0; name < names && !byName; name++) {
      if (cumulativeHazard[name * dates + date] != hazard) {
        hazard = cumulativeHazard[name * dates + date];
        chance = Chances.ofHazard(hazard);
      }
      sum += chance == 1 && state.defaulted.get(name) ? 0 : severity[name] * chance;
    }
    return sum;
  }

  /** Over the names and regimes. */
  public double meanBeta() {
    double sum = 0;
    for (double each : beta) {
      sum += each;
    }
    return sum / beta.length;
  }

  /** The names' mean cumulative hazard at a date, with each held to 1. */
  public double meanHazard(int date) {
    double sum = 0;
    for (int at = date; at < cumulativeHazard.length; at += dates) {
      sum += cumulativeHazard[at] < 1 ? cumulativeHazard[at] : 1;
    }
    return sum / names;
  }

  /** The regime that a uniform number draws. */
  public int regime(double uniform) {
    int regime = 0;
    for (double below = regimes[0];
        below < uniform && regime < regimes.length - 1;
        below += regimes[regime]) {
      regime++;
    }
    return regime;
  }

  /**
   * The largest |beta| / residual, which says how fast a probability can change with the factor.
   */
  public double steepest() {
    double steepest = 0;
    for (int at = 0; at < beta.length; at++) {
      steepest = Math.max(steepest, Math.abs(beta[at]) / residual[at]);
    }
    return steepest;
  }

  /**
   * Whether two names have the same conditional default probabilities, and losses that depend alike
   * on the factor.
   */
  public boolean defaultAlike(int a, int b) {
    return sameChances(a, b)
        && (!hasSteps()
            || (!runsOff()
                && Math.abs(state.loss[a] * state.recovered[b] - state.loss[b] * state.recovered[a])
                    <= 1e-14 * state.loss[a] * state.recovered[b]));
  }

  /** The first of those alone. */
  public boolean sameChances(int a, int b) {
    return state.cumulativeHazard[a * dates + dates - 1]
            == state.cumulativeHazard[b * dates + dates - 1]
        && beta[a] == beta[b]
        && residual[a] == residual[b]
        && shift[a] == shift[b]
        && state.betaBump[a] == state.betaBump[b]
        && state.markdown[a] == state.markdown[b]
        && Arrays.equals(
            state.cumulativeHazard,
            a * dates,
            (a + 1) * dates,
            state.cumulativeHazard,
            b * dates,
            (b + 1) * dates);
  }
}
