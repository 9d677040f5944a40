package dev.cdo2.internal.integral;

import dev.cdo2.internal.model.FactorModel;

/** The error that each output of a factor integral may have. */
public final class Allowance {
  /** A loss below this share of the width is held to the tolerance of a loss of this size. */
  public static final double SMALL_LOSS = 1e-6;

  /** The same for a write-down, which moves nothing but the notional on which premium is paid. */
  private static final double SMALL_WRITE_DOWN = 1e-2;

  final double small;

  final double[] width;

  /** By output: its loss at maturity, once that is known. */
  final double[] atMaturity;

  /** By output: a loss that is added to it, against which its error is judged too. */
  final double[] beside;

  /** By output: whether defaults have used it up, so that it is known without any integral. */
  final boolean[] usedUp;

  double tolerance;

  Allowance(double[] width, double tolerance, double small) {
    this.small = small;
    this.width = width;
    this.tolerance = tolerance;
    atMaturity = new double[width.length];
    beside = new double[width.length];
    usedUp = new boolean[width.length];
  }

  static double small(FactorModel model) {
    return model.severityPerLoss < 0 ? SMALL_WRITE_DOWN : SMALL_LOSS;
  }

  /**
   * What an error in a loss is measured against: the protection leg rests on the loss at maturity,
   * and the annuity on what is left.
   *
   * @param slack how much less an error before maturity counts for the protection leg
   */
  double scale(int o, double loss, boolean maturity, double slack) {
    return usedUp[o]
        ? width[o]
        : Math.max(
            Math.min(
                maturity ? loss + beside[o] : slack * (Math.max(loss, atMaturity[o]) + beside[o]),
                width[o] - loss),
            small * width[o]);
  }
}
