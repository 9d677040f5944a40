package dev.cdo2.internal.model;

import dev.cdo2.market.Correlation;

/** A mixture of flat correlations whose parameters move in place. Its weights add up to 1. */
public final class Mix {
  public final boolean byName;
  public final double[] correlations;
  public final double[] weights;

  /** It has the given mixture's shape; its parameters are then written. */
  public Mix(Correlation.Mixture shape) {
    byName = shape.mixing() == Correlation.Mixture.Mixing.NAME;
    correlations = new double[shape.components().size()];
    weights = new double[correlations.length];
  }

  /** One correlation alone. */
  public Mix(double correlation) {
    byName = false;
    correlations = new double[] {correlation};
    weights = new double[] {1};
  }
}
