package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.Normal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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
 * <p>What a default then adds to a pool is its {@link NameLoss}.
 */
public final class FactorModel {
  /** Stands in for a residual of 0, so that beta 1 gives a step and no division by zero. */
  private static final double LEAST_RESIDUAL = 1e-12;

  /** Stands in for an infinite threshold. */
  static final double FURTHEST = 1e30;

  private static final double SCORE_STEP = 1e-4;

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

  public final NameLoss loss;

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

  public final Flow flow;

  private final Map<List<?>, Object> shared = new HashMap<>();
  private final long[] thresholdsAt;
  private double[] thresholds = {};
  private @Nullable Edges edges;

  /** The model of another flow, whose edges are this one's too. */
  private FactorModel sameEdges = this;

  public FactorModel(
      CreditState state, double[][] loadings, double[] regimes, Copula copula, Flow flow) {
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

    greatestSeverity = severityPerLoss > 0 ? state.greatestLoss : state.greatestRecovered;
    loss = state.lossUnder(this);
  }

  private FactorModel(FactorModel unmarked, double[] hazards) {
    state = unmarked.state;
    loadings = unmarked.loadings;
    regimes = unmarked.regimes;
    copula = unmarked.copula;
    flow = unmarked.flow;
    severityPerLoss = unmarked.severityPerLoss;
    cumulativeHazard = hazards;
    severity = unmarked.severity;
    greatestSeverity = unmarked.greatestSeverity;

    names = state.names;
    dates = state.dates;
    beta = unmarked.beta;
    residual = unmarked.residual;
    shift = unmarked.shift;
    thresholdsAt = new long[names];
    outerFactors = unmarked.outerFactors;
    outerLoading = unmarked.outerLoading;
    loss = new FixedLoss(this);
  }

  /** This model's probabilities on other cumulative hazards. It follows this one's loadings. */
  FactorModel onHazards(double[] hazards) {
    return new FactorModel(this, hazards);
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
    FactorModel model = new FactorModel(state, loadings, regimes, copula, other);
    model.sameEdges = this;
    return model;
  }

  /** The model of what is lost, which this one follows if it is of another flow. */
  public FactorModel ofLosses() {
    return sameEdges;
  }

  /** Work on the heap that all the engines on this model share, by its kind and a key. */
  public <T> T shared(Class<T> kind, List<?> key, Supplier<T> open) {
    return kind.cast(shared.computeIfAbsent(List.of(kind, key), _ -> open.get()));
  }

  Edges edges() {
    if (edges == null) {
      edges = sameEdges.equals(this) ? new Edges(this) : sameEdges.edges();
    }
    return edges;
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
    double before = loadings[regime * names][0];
    for (int name = 0; name < names; name++) {
      if (loadings[regime * names + name][0] != before) {
        state.moved(name);
      }
      loadings[regime * names + name][0] = loading;
    }
  }

  /** Once they are the same for every name. Models that follow one another share their loadings. */
  @SuppressWarnings("ReferenceEquality")
  private void readAllLoadings() {
    for (int i = 0; i < state.models.size(); i++) {
      FactorModel each = state.models.get(i);
      for (int name = 0; name < names && each.loadings == loadings; name++) {
        if (name == 0 || outerFactors > 0 || state.betaBump[name] != state.betaBump[name - 1]) {
          each.readLoadings(name);
        } else {
          for (int at = name; at < beta.length; at += names) {
            each.beta[at] = each.beta[at - 1];
            each.residual[at] = each.residual[at - 1];
          }
        }
      }
    }
    state.moveAll();
  }

  public void setBeta(int name, double value) {
    loadings[name][0] = value;
    state.loadingsMoved(name);
  }

  void readLoadings(int name) {
    for (int at = name; at < loadings.length; at += names) {
      double explained = 0;
      for (double loading : loadings[at]) {
        explained += loading * loading;
      }
      // Under sectors a name's beta is its loading on its sector's two factors together.
      boolean together = state.sectors != null && outerFactors > 0;
      double wanted = Math.clamp(explained + state.correlationBump, 0, 1);
      if (together && state.betaBump[name] != 0) {
        wanted = Math.pow(Math.clamp(Math.sqrt(wanted) + state.betaBump[name], 0, 1), 2);
      }
      double scale = wanted == explained || explained == 0 ? 1 : Math.sqrt(wanted / explained);
      double value =
          Math.clamp(
              (explained == 0 ? Math.sqrt(wanted) : scale * loadings[at][0])
                  + (together ? 0 : state.betaBump[name]),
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
    loss.followThresholds();
    if (thresholds.length == 0) {
      thresholds = new double[names * dates];
    }
    for (int name = 0; name < names; name++) {
      if (thresholdsAt[name] != state.movedAt[name]) {
        boolean repeat = name > 0 && loss.areAlike(name - 1, name);
        for (int at = name * dates; at < (name + 1) * dates; at++) {
          thresholds[at] = repeat ? thresholds[at - dates] : threshold(name, cumulativeHazard[at]);
        }
        thresholdsAt[name] = state.movedAt[name];
      }
    }
    return thresholds;
  }

  /** One of those, as they were last worked out. */
  double lastThreshold(int name, int date) {
    return thresholds[name * dates + date];
  }

  /** A name's threshold at the time when it has the given cumulative hazard. */
  public double threshold(int name, double hazard) {
    return thresholdAt(name, Chances.score(hazard));
  }

  /** The same from the normal score of its default probability. */
  public double thresholdAt(int name, double score) {
    return Math.clamp(copula.fromScore(score, name, beta[name], 0), -FURTHEST, FURTHEST);
  }

  /**
   * Takes a slope in the threshold at a score back: adds what it gives in beta, and returns what it
   * gives in the default probability.
   */
  public double passThreshold(int name, double score, double slope, Gradient out) {
    if (slope == 0 || !(Math.abs(score) < Copula.SURE - SCORE_STEP)) {
      return 0;
    }
    if (!copula.normalLaws) {
      double steps = Math.min(1 - Math.abs(beta[name]), Copula.BETA_STEP) + Copula.BETA_STEP;
      out.beta[name] +=
          slope
              * (copula.fromScore(score, name, beta[name], 1)
                  - copula.fromScore(score, name, beta[name], -1))
              / steps;
    }
    double perScore =
        copula.gaussian
            ? 1
            : (thresholdAt(name, score + SCORE_STEP) - thresholdAt(name, score - SCORE_STEP))
                / (2 * SCORE_STEP);
    return slope * perScore / Normal.density(score);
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
   * Takes a slope in that chance, F((c - beta M) / r), back: adds what it gives in beta, and
   * returns what it gives in c.
   */
  double passBack(int name, double threshold, double factor, double slope, Gradient out) {
    double sum = 0;
    for (int regime = 0, at = name;
        regime < regimes.length && Math.abs(threshold) < FURTHEST;
        regime++, at += names) {
      double z = (threshold - beta[at] * factor) / residual[at];
      double inThreshold = slope * regimes[regime] * copula.own.density(z) / residual[at];
      out.beta[name] += inThreshold * (z * beta[at] / residual[at] - factor);
      sum += inThreshold;
    }
    return sum;
  }

  /** A name's severity if it recovered nothing. */
  public double severityAtZero(int name) {
    return severityPerLoss > 0 ? state.loss[name] + state.recovered[name] : 0;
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

  /** Whether two names have the same conditional default probabilities, marked down or not. */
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
