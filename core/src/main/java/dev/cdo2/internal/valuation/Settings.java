package dev.cdo2.internal.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.engine.FactorIntegral;

/**
 * The choices behind a {@link Valuation}. Whoever sets one has checked it.
 *
 * @param tolerance the error allowed in a spread, as a share of it
 * @param paths 0 to sample until the tolerance is met
 * @param preferAdjoints whether {@code AUTO} prefers an engine with adjoints to one that is more
 *     exact
 */
public record Settings(
    Engine engine,
    Backend backend,
    double integrationTolerance,
    double tolerance,
    long paths,
    long seed,
    int threads,
    boolean preferAdjoints) {
  public static final Settings DEFAULT =
      new Settings(
          Engine.AUTO, Backend.AUTO, FactorIntegral.DEFAULT_TOLERANCE, 0.005, 0, 1, 1, false);

  public Settings withEngine(Engine engine, Backend backend) {
    return new Settings(
        engine, backend, integrationTolerance, tolerance, paths, seed, threads, preferAdjoints);
  }

  public Settings withTolerances(double integrationTolerance, double tolerance) {
    return new Settings(
        engine, backend, integrationTolerance, tolerance, paths, seed, threads, preferAdjoints);
  }

  public Settings withSampling(long paths, long seed, int threads) {
    return new Settings(
        engine, backend, integrationTolerance, tolerance, paths, seed, threads, preferAdjoints);
  }

  public Settings preferringAdjoints(boolean preferAdjoints) {
    return new Settings(
        engine, backend, integrationTolerance, tolerance, paths, seed, threads, preferAdjoints);
  }
}
