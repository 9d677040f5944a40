package dev.cdo2.market;

import dev.cdo2.input.Checks;

/** How the names' defaults depend on each other. */
public sealed interface Correlation {
  /** One Gaussian factor, on which each name carries its own beta. */
  record ByName() implements Correlation {}

  /**
   * One Gaussian factor, with the same correlation between any two names.
   *
   * @param correlation beta squared, from 0 to 1
   */
  record Flat(double correlation) implements Correlation {
    /** Checks the range. */
    public Flat {
      Checks.correlation(correlation);
    }
  }
}
