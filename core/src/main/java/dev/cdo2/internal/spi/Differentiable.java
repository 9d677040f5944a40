package dev.cdo2.internal.spi;

import dev.cdo2.internal.model.Gradient;

/**
 * A {@link ConditionalLoss} with an adjoint: one pass back through it gives the derivatives for
 * every name.
 */
public interface Differentiable {
  /**
   * Chooses the tranche, on the market last refreshed; false if its adjoint would take too much
   * memory.
   */
  boolean differentiate(int tranche);

  /**
   * Adds the gradient of the weighted sum of the losses at a panel's nodes. A date's panels come in
   * rising order.
   */
  void addGradient(int date, double low, double high, double[] weights, Gradient out);

  /** Ends a date. */
  void finishDate(int date, Gradient out);

  /** Adds what it has put off until the last date. */
  default void finishGradient(Gradient out) {}
}
