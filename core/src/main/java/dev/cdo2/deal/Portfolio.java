package dev.cdo2.deal;

import dev.cdo2.copula.Copula;
import dev.cdo2.input.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The market as the engines see it, in the structure's order of names, with a record of what moved.
 *
 * <p>A name has defaulted by a date when beta M + shift + residual E is below its threshold. M is
 * the common factor, E the name's own, and the shift comes from any outer factors. Under a mixture
 * by name, each name also draws one of several regimes, each with a beta of its own. A {@linkplain
 * #under view} is the same names under other betas.
 */
public final class Portfolio {
  /** Stands in for a residual of 0, so that beta 1 gives a step and no division by zero. */
  private static final double LEAST_RESIDUAL = 1e-12;

  /** Stands in for an infinite threshold. */
  private static final double FURTHEST = 1e30;

  public final int names;
  public final int dates;
  public final Copula copula;

  /** Minus the log of the survival probability, at {@code name * dates + date}. */
  public final double[] cumulativeHazard;

  /** The loss on default, per unit of a holding's share: the name's size times 1 - recovery. */
  public final double[] severity;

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

  /** For each name, the {@link #version} at which it last moved. */
  public final long[] movedAt;

  private final Family family;

  /** By regime and name: the loadings before any bump. */
  private final double[][] loadings;

  private final long[] thresholdsAt;
  private double @Nullable [] thresholds;

  /** What a portfolio shares with its views. */
  private static final class Family {
    final List<Portfolio> members = new ArrayList<>();
    final double[] cumulativeHazard;
    final double[] severity;
    final long[] movedAt;
    final double[] betaBump;
    double correlationBump;
    long version;

    Family(int names, int dates) {
      Limits.memory(
          names + " names on " + dates + " dates",
          8.0 * names * dates,
          "use fewer names or payment dates");
      cumulativeHazard = new double[names * dates];
      severity = new double[names];
      movedAt = new long[names];
      betaBump = new double[names];
    }
  }

  Portfolio(double[][] loadings, int dates, Copula copula) {
    this(new Family(loadings.length, dates), loadings, new double[] {1}, copula);
  }

  private Portfolio(Family family, double[][] loadings, double[] regimes, Copula copula) {
    this.family = family;
    this.loadings = loadings;
    this.regimes = regimes;
    this.copula = copula;
    cumulativeHazard = family.cumulativeHazard;
    severity = family.severity;
    movedAt = family.movedAt;
    names = severity.length;
    dates = cumulativeHazard.length / names;
    beta = new double[loadings.length];
    residual = new double[loadings.length];
    shift = new double[names];
    thresholdsAt = new long[names];
    outerFactors = loadings[0].length - 1;
    outerLoading = new double[names * outerFactors];
    IntStream.range(0, names).forEach(this::readLoadings);
    family.members.add(this);
  }

  /** A view in which every name has one correlation. */
  public Portfolio under(double correlation) {
    return under(new double[] {correlation}, new double[] {1});
  }

  /** A view in which each name draws one of these correlations. */
  public Portfolio under(double[] correlations, double[] weights) {
    double[][] rows =
        IntStream.range(0, correlations.length * names)
            .mapToObj(at -> new double[] {Math.sqrt(correlations[at / names])})
            .toArray(double[][]::new);
    return new Portfolio(family, rows, weights.clone(), copula);
  }

  /** Gives a view other correlations and weights, as many as it had. */
  public void setRegimes(double[] correlations, double[] weights) {
    System.arraycopy(weights, 0, regimes, 0, regimes.length);
    for (int at = 0; at < loadings.length; at++) {
      loadings[at][0] = Math.sqrt(correlations[at / names]);
    }
    for (int name = 0; name < names; name++) {
      loadingsMoved(name);
    }
  }

  /** A copy of some names as they stand, with their severities scaled, of which to take views. */
  public Portfolio copy(int[] kept, double[] scales) {
    Portfolio copy = new Portfolio(new double[kept.length][1], dates, copula);
    copy.family.correlationBump = family.correlationBump;
    for (int i = 0; i < kept.length; i++) {
      System.arraycopy(cumulativeHazard, kept[i] * dates, copy.cumulativeHazard, i * dates, dates);
      copy.severity[i] = scales[i] * severity[kept[i]];
      copy.bumpBeta(i, family.betaBump[kept[i]]);
    }
    return copy;
  }

  /** Rises with every move of any name, from 1. */
  public long version() {
    return family.version;
  }

  void moved(int name) {
    movedAt[name] = ++family.version;
  }

  void setBeta(int name, double value) {
    loadings[name][0] = value;
    loadingsMoved(name);
  }

  /** Adds to a name's beta, in every view and regime, in place of any earlier bump. */
  public void bumpBeta(int name, double bump) {
    family.betaBump[name] = bump;
    loadingsMoved(name);
  }

  /** Adds to the share of each name's variance that the factors explain, likewise. */
  public void bumpCorrelation(double bump) {
    if (bump != family.correlationBump) {
      family.correlationBump = bump;
      for (int name = 0; name < names; name++) {
        loadingsMoved(name);
      }
    }
  }

  private void loadingsMoved(int name) {
    for (int i = 0; i < family.members.size(); i++) {
      family.members.get(i).readLoadings(name);
    }
    moved(name);
  }

  private void readLoadings(int name) {
    for (int at = name; at < loadings.length; at += names) {
      double explained = 0;
      for (double loading : loadings[at]) {
        explained += loading * loading;
      }
      double wanted = Math.clamp(explained + family.correlationBump, 0, 1);
      double scale =
          family.correlationBump == 0 || explained == 0 ? 1 : Math.sqrt(wanted / explained);
      double value =
          Math.clamp(
              (explained == 0 ? Math.sqrt(wanted) : scale * loadings[at][0])
                  + family.betaBump[name],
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
      moved(name);
    }
  }

  /**
   * Every threshold, by scalar code, at {@code name * dates + date}. Current ones are only read.
   */
  public double[] thresholds() {
    if (thresholds == null) {
      thresholds = new double[names * dates];
    }
    for (int name = 0; name < names; name++) {
      if (thresholdsAt[name] != movedAt[name]) {
        boolean repeat = name > 0 && defaultAlike(name - 1, name);
        for (int at = name * dates; at < (name + 1) * dates; at++) {
          thresholds[at] = repeat ? thresholds[at - dates] : threshold(name, cumulativeHazard[at]);
        }
        thresholdsAt[name] = movedAt[name];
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

  /** Whether two names have the same conditional default probabilities. */
  public boolean defaultAlike(int a, int b) {
    return beta[a] == beta[b]
        && residual[a] == residual[b]
        && shift[a] == shift[b]
        && family.betaBump[a] == family.betaBump[b]
        && Arrays.equals(
            cumulativeHazard,
            a * dates,
            (a + 1) * dates,
            cumulativeHazard,
            b * dates,
            (b + 1) * dates);
  }
}
