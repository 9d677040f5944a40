package dev.cdo2.internal.integral;

/** What a rule over the factor found on one date, by output. */
final class Integrals {
  final double[] total;

  /** The rule's estimate of its own error. */
  final double[] error;

  /** The integral of the error that the conditional losses state for themselves. */
  final double[] noise;

  Integrals(int outputs) {
    total = new double[outputs];
    error = new double[outputs];
    noise = new double[outputs];
  }
}
