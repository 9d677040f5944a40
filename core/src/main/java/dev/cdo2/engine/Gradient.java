package dev.cdo2.engine;

import dev.cdo2.deal.Portfolio;
import java.util.Arrays;

/**
 * The derivatives of one sum of money in a {@link Portfolio}'s inputs, laid out as those are.
 * Engines add to it.
 */
public final class Gradient {
  public final double[] cumulativeHazard;
  public final double[] severity;

  /** For a move of the name's beta in every component and regime. */
  public final double[] beta;

  public Gradient(Portfolio portfolio) {
    cumulativeHazard = new double[portfolio.cumulativeHazard.length];
    severity = new double[portfolio.names];
    beta = new double[portfolio.names];
  }

  public void clear() {
    Arrays.fill(cumulativeHazard, 0);
    Arrays.fill(severity, 0);
    Arrays.fill(beta, 0);
  }
}
