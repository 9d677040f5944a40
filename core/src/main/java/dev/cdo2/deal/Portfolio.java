package dev.cdo2.deal;

import dev.cdo2.input.Limits;
import dev.cdo2.math.Normal;
import java.util.Arrays;

/**
 * The market as the engines see it, in the structure's order of names, with a record of what moved.
 *
 * <p>Given the factor x, name i has defaulted by a date with probability N((N^-1(pd) - beta x) /
 * residual). Engines only read it.
 */
public final class Portfolio {
  /** Stands in for a residual of 0, so that beta 1 gives a step and no division by zero. */
  private static final double LEAST_RESIDUAL = 1e-12;

  public final int names;
  public final int dates;

  /** Minus the log of the survival probability, at {@code name * dates + date}. */
  public final double[] cumulativeHazard;

  /** The loss on default, per unit of a holding's share: the name's size times 1 - recovery. */
  public final double[] severity;

  public final double[] beta;

  /** The weight of the name's own risk: the square root of 1 - beta squared. */
  public final double[] residual;

  /** For each name, the {@link #version} at which it last moved. */
  public final long[] movedAt;

  private long version;

  Portfolio(int names, int dates) {
    Limits.memory(
        names + " names on " + dates + " dates",
        8.0 * names * dates,
        "use fewer names or payment dates");
    this.names = names;
    this.dates = dates;
    cumulativeHazard = new double[names * dates];
    severity = new double[names];
    beta = new double[names];
    residual = new double[names];
    movedAt = new long[names];
  }

  /** Rises with every move of any name, from 1. */
  public long version() {
    return version;
  }

  void moved(int name) {
    movedAt[name] = ++version;
  }

  void setBeta(int name, double value) {
    beta[name] = value;
    residual[name] = Math.max(LEAST_RESIDUAL, Math.sqrt((1 - value) * (1 + value)));
  }

  public double defaultProbability(int name, int date) {
    return -Math.expm1(-cumulativeHazard[name * dates + date]);
  }

  /** The level of the name's latent variable below which it has defaulted by the date. */
  public double threshold(int name, int date) {
    double survival = Math.exp(-cumulativeHazard[name * dates + date]);
    return survival < 0.5
        ? -Normal.quantile(survival)
        : Normal.quantile(defaultProbability(name, date));
  }

  /** The chance that a name is past a {@link #threshold}, given the factor. */
  public double conditionalProbability(int name, double threshold, double factor) {
    return Normal.cdf((threshold - beta[name] * factor) / residual[name]);
  }

  /** Whether two names have the same conditional default probabilities. */
  public boolean defaultAlike(int a, int b) {
    return beta[a] == beta[b]
        && Arrays.equals(
            cumulativeHazard,
            a * dates,
            (a + 1) * dates,
            cumulativeHazard,
            b * dates,
            (b + 1) * dates);
  }
}
