package dev.cdo2.deal;

import dev.cdo2.copula.Copula;
import dev.cdo2.input.Limits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The market as the engines see it, in the structure's order of names, with a record of what moved.
 *
 * <p>A name has defaulted by a date when beta M + shift + residual E is below its threshold. M is
 * the common factor, E the name's own, and the shift comes from any outer factors.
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

  public final double[] beta;

  /** The weight of the name's own risk, which brings its variance to 1. */
  public final double[] residual;

  public final int outerFactors;

  /** At {@code name * outerFactors + factor}. */
  public final double[] outerLoading;

  /** What the outer factors add in the current {@link #setScenario scenario}. */
  public final double[] shift;

  /** For each name, the {@link #version} at which it last moved. */
  public final long[] movedAt;

  private final boolean[] thresholdsKnown;
  private double @Nullable [] thresholds;
  private long version;

  Portfolio(double[][] loadings, int dates, Copula copula) {
    names = loadings.length;
    Limits.memory(
        names + " names on " + dates + " dates",
        8.0 * names * dates,
        "use fewer names or payment dates");
    this.dates = dates;
    this.copula = copula;
    cumulativeHazard = new double[names * dates];
    severity = new double[names];
    beta = new double[names];
    residual = new double[names];
    shift = new double[names];
    movedAt = new long[names];
    thresholdsKnown = new boolean[names];
    outerFactors = loadings[0].length - 1;
    outerLoading =
        Arrays.stream(loadings).flatMapToDouble(row -> Arrays.stream(row).skip(1)).toArray();
    for (int name = 0; name < names; name++) {
      setBeta(name, Math.clamp(loadings[name][0], -1, 1));
    }
  }

  /** Rises with every move of any name, from 1. */
  public long version() {
    return version;
  }

  void moved(int name) {
    movedAt[name] = ++version;
    thresholdsKnown[name] = false;
  }

  void setBeta(int name, double value) {
    double rest = (1 - value) * (1 + value);
    for (int f = name * outerFactors; f < (name + 1) * outerFactors; f++) {
      rest -= outerLoading[f] * outerLoading[f];
    }
    beta[name] = value;
    residual[name] = Math.max(LEAST_RESIDUAL, Math.sqrt(Math.max(0, rest)));
  }

  /** Fixes the outer factors at the values that start at an offset, times a sign. */
  public void setScenario(double[] factors, int offset, double sign) {
    for (int name = 0; name < names; name++) {
      double sum = 0;
      for (int f = 0; f < outerFactors; f++) {
        sum += outerLoading[name * outerFactors + f] * factors[offset + f];
      }
      shift[name] = sign * sum;
      movedAt[name] = ++version;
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
      if (!thresholdsKnown[name]) {
        boolean repeat = name > 0 && defaultAlike(name - 1, name);
        for (int at = name * dates; at < (name + 1) * dates; at++) {
          thresholds[at] = repeat ? thresholds[at - dates] : threshold(name, cumulativeHazard[at]);
        }
        thresholdsKnown[name] = true;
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
    return copula.own.cdf((threshold - shift[name] - beta[name] * factor) / residual[name]);
  }

  /** Whether two names have the same conditional default probabilities. */
  public boolean defaultAlike(int a, int b) {
    return beta[a] == beta[b]
        && residual[a] == residual[b]
        && shift[a] == shift[b]
        && Arrays.equals(
            cumulativeHazard,
            a * dates,
            (a + 1) * dates,
            cumulativeHazard,
            b * dates,
            (b + 1) * dates);
  }
}
