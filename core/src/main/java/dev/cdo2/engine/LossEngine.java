package dev.cdo2.engine;

/** The one seam: whatever turns a structure and a portfolio into expected losses. */
public interface LossEngine extends AutoCloseable {
  /** Writes the parent tranches' expected losses, for the portfolio as it stands. */
  void compute(Losses out);

  /**
   * Adds the gradient of a sum of one tranche's expected losses, as last computed, each weighted by
   * its date's weight and the scale. False if the engine has no adjoint here; the gradient is then
   * of no use.
   */
  default boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    return false;
  }

  /**
   * Adds the jumps to default from the losses last computed, times a scale; false if the engine has
   * no quick way.
   */
  default boolean addJumps(double scale, Jumps out) {
    return false;
  }

  @Override
  void close();
}
