package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import java.util.Optional;

/**
 * What works out a table of expected losses one date at a time: an analytic engine on one term, or
 * a plan's sum of them.
 */
public interface DatedLoss extends AutoCloseable {
  /**
   * Takes in the market as it stands.
   *
   * @param again whether this is a small move for a difference, so that the last choices of lattice
   *     should stay
   * @param strictness what multiplies the tolerance
   */
  void start(boolean again, double strictness);

  /** Writes one date's losses and their errors. Maturity comes first. */
  void integrate(int date, Losses out);

  /** As {@link LossEngine#addGradient}. Rows with no weight cost nothing. */
  default boolean addGradient(int tranche, double[] byRow, double scale, Gradient out) {
    return false;
  }

  /** Ends a gradient, and adds what the calls since the last end have put off. */
  default void finishGradient(Gradient out) {}

  /** Whether a gradient gets its {@link Gradient#jumps} too. */
  default boolean addsJumpsToGradient() {
    return false;
  }

  /** Adds the jumps to default on some dates; false if there is no quick way. */
  default boolean addJumps(boolean[] dates, Jumps out) {
    return false;
  }

  /** How many rows of nodes it has worked out, ever. */
  default long rows() {
    return 0;
  }

  /** As {@link LossEngine#integral}. */
  default Optional<IntegratedLoss> integral() {
    return Optional.empty();
  }

  @Override
  default void close() {}
}
