package dev.cdo2.internal.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of one sum of money in a {@link FactorModel}'s inputs, laid out as those are.
 * Engines add to it.
 */
public final class Gradient {
  public final double[] cumulativeHazard;

  /** In the state's loss, with the name's size held; NaN where an engine has no such slope. */
  public final double[] loss;

  /** For a move of the name's beta in every component and regime. */
  public final double[] beta;

  /**
   * For a move of every name's beta in one part alone: each term of a plan. The {@link #laws} keep
   * slopes of their own after those.
   */
  public final double[] betaByPart;

  /** Without one, an engine under a transform has no gradient. */
  public @Nullable LawSlopes laws;

  private @Nullable JumpSums jumps;

  public Gradient(FactorModel model) {
    this(model, 0);
  }

  public Gradient(FactorModel model, int parts) {
    betaByPart = new double[parts];
    cumulativeHazard = new double[model.cumulativeHazard.length];
    loss = new double[model.names];
    beta = new double[model.names];
  }

  /** They are 0 unless an engine has added to them. */
  public JumpSums jumps() {
    if (jumps == null) {
      jumps = new JumpSums(loss.length);
    }
    return jumps;
  }

  public void clear() {
    if (jumps != null) {
      jumps.clear();
    }
    Arrays.fill(cumulativeHazard, 0);
    Arrays.fill(loss, 0);
    Arrays.fill(beta, 0);
    Arrays.fill(betaByPart, 0);
  }

  /**
   * Empties a gradient of one date into another: its hazards into every date by their shares, and
   * the rest by one weight.
   */
  public void moveTo(Gradient out, int date, double[] shares, double weight) {
    if (jumps != null) {
      jumps.moveTo(out.jumps(), weight);
    }
    for (int name = 0, first = 0; name < loss.length; name++, first += shares.length) {
      double slope = cumulativeHazard[first + date];
      for (int d = 0; d < shares.length; d++) {
        out.cumulativeHazard[first + d] += shares[d] * slope;
      }
      out.loss[name] += weight * loss[name];
      out.beta[name] += weight * beta[name];
      cumulativeHazard[first + date] = 0;
      loss[name] = 0;
      beta[name] = 0;
    }
    for (int part = 0; part < betaByPart.length; part++) {
      out.betaByPart[part] += weight * betaByPart[part];
      betaByPart[part] = 0;
    }
  }

  /** Adds another of the same names. */
  public void add(Gradient other) {
    for (int at = 0; at < cumulativeHazard.length; at++) {
      cumulativeHazard[at] += other.cumulativeHazard[at];
    }
    for (int name = 0; name < loss.length; name++) {
      loss[name] += other.loss[name];
      beta[name] += other.beta[name];
    }
  }

  /** For a move of every name's beta. */
  public double allBetas() {
    double sum = 0;
    for (double each : beta) {
      sum += each;
    }
    return sum;
  }
}
