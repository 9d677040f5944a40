package dev.cdo2.internal.spi;

import dev.cdo2.internal.model.Gradient;

/**
 * An integrand whose adjoint can be worked out on any nodes, and so can take those of the price.
 */
public interface DifferentiableAnywhere extends Localised, Differentiable {
  /**
   * Whether it should. One name's slope can be sharp where the price is smooth, which panels follow
   * better.
   */
  default boolean takesTheNodesOfThePrice() {
    return true;
  }

  /** Adds the gradient of the weighted losses on a row of nodes, less their known parts. */
  void addGradient(int date, double[] nodes, double[] weights, Gradient out);
}
