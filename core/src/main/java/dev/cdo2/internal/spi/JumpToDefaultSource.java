package dev.cdo2.internal.spi;

import dev.cdo2.internal.model.Jumps;

/** A {@link ConditionalLoss} that finds every name's jump to default for less than a price each. */
public interface JumpToDefaultSource {
  /** Prepares, on the market last refreshed; false if it cannot serve. */
  boolean startJumps();

  /** Whether it also gives the jumps at no recovery, on that market. */
  default boolean holdsZeroRecoveries() {
    return false;
  }

  /** Adds the change in the weighted sum of the losses at a panel's nodes. */
  void addJumps(int date, double low, double high, double[] weights, Jumps out);
}
