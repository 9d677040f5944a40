package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import java.util.Optional;

/** Whatever writes a table of expected losses: for one term, or for a plan's sum of them. */
public interface LossEngine extends AutoCloseable {
  /** Writes the parent tranches' expected losses, for the model as it stands. */
  void compute(Losses out);

  /**
   * The same on the very paths of the last computation, or with no date interpolated, so that a
   * difference has little noise.
   */
  default void repeat(Losses out) {
    compute(out);
  }

  /**
   * Adds the gradient of a sum of one tranche's expected losses, as last computed, each weighted by
   * its row's weight and the scale. False if there is no adjoint here; the gradient is then of no
   * use.
   */
  default boolean addGradient(int tranche, double[] byRow, double scale, Gradient out) {
    return false;
  }

  /** Adds the jumps to default from the losses last computed; false if there is no quick way. */
  default boolean addJumps(Jumps out) {
    return false;
  }

  /** The one factor integral that gives the losses paid, if they are no more than that. */
  default Optional<IntegratedLoss> integral() {
    return Optional.empty();
  }

  @Override
  default void close() {}

  /**
   * After {@link #compute}, writes the losses with no date interpolated. False if it never
   * interpolates them.
   */
  default boolean integrateEveryDate(Losses out) {
    return false;
  }
}
