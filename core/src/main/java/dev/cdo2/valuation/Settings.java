package dev.cdo2.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.factor.FactorIntegral;

/** The choices behind a {@link Valuation}, with their defaults. Whoever sets one has checked it. */
public final class Settings {
  public Engine engine = Engine.NAP;
  public Backend backend = Backend.AUTO;
  public double integrationTolerance = FactorIntegral.DEFAULT_TOLERANCE;
}
