package dev.cdo2.valuation;

import dev.cdo2.Engine;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;

/** The envelope of each approximation's measured error; docs/accuracy.md has the measurements. */
public final class ErrorBounds {
  private ErrorBounds() {}

  /**
   * The largest error to expect in any tranche's spread, as a share of it; 0 for an exact engine.
   */
  public static double of(Engine engine, Structure structure, Portfolio portfolio) {
    if (engine == Engine.MC || engine == Engine.EXACT) {
      return 0;
    }
    double g = structure.hasShorts() ? Granularity.UNBOUNDED : Granularity.of(structure, portfolio);
    return g;
  }
}
