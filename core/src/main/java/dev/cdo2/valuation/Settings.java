package dev.cdo2.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.factor.FactorIntegral;

/** The choices behind a {@link Valuation}, with their defaults. Whoever sets one has checked it. */
public final class Settings {
  public Engine engine = Engine.AUTO;
  public Backend backend = Backend.AUTO;
  public double integrationTolerance = FactorIntegral.DEFAULT_TOLERANCE;

  /** The error allowed in a spread, as a share of it. */
  public double tolerance = 0.005;

  /** 0 to sample until the tolerance is met. */
  public long paths;

  public long seed = 1;
  public int threads = 1;

  /** Whether {@code AUTO} prefers an engine with adjoints to one that is more exact. */
  public boolean forRisk;

  /** These settings for another trade, whose engine is chosen afresh. */
  public Settings forAnotherTrade() {
    Settings other = new Settings();
    other.backend = backend;
    other.integrationTolerance = integrationTolerance;
    other.tolerance = tolerance;
    other.paths = paths;
    other.seed = seed;
    other.forRisk = forRisk;
    return other;
  }
}
