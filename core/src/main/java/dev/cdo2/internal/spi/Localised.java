package dev.cdo2.internal.spi;

import dev.cdo2.internal.lattice.Survey;

/**
 * A {@link ConditionalLoss} that can say where along the factor it turns, and be worked out on any
 * nodes.
 */
public interface Localised extends ConditionalLoss {
  /** What {@link #survey} and {@link #describe} fill. */
  Survey survey();

  /** Writes the pools' moments at a row of nodes. */
  void survey(int date, double[] nodes);

  /** Writes the strikes, and what is known of each output, where those depend on the date. */
  default void describe(int date) {}

  /**
   * Writes the losses at a row of nodes, less their known parts, at {@code tranche * Panel.NODES +
   * node}.
   */
  void evaluate(int date, double[] nodes, double[] out);
}
