package dev.cdo2.internal.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.integral.FactorIntegral;
import org.jspecify.annotations.Nullable;

/**
 * The choices behind a {@link Valuation}. Whoever sets one has checked it.
 *
 * @param tolerance the error allowed in a spread, as a share of it
 * @param paths 0 to sample until the tolerance is met
 * @param preference what bends the rule of {@code AUTO}
 * @param correction that of an earlier price by the same engine, to carry on with
 */
public record Settings(
    Engine engine,
    Backend backend,
    double integrationTolerance,
    double tolerance,
    long paths,
    long seed,
    int threads,
    Preference preference,
    @Nullable Correction correction) {
  /**
   * Where the exact engine does not fit: whether to check convolution, to take it anyway, or never
   * to take it.
   */
  public enum Preference {
    NONE,
    ADJOINTS,
    NO_APPROXIMATION
  }

  public static final Settings DEFAULT =
      new Settings(
          Engine.AUTO,
          Backend.AUTO,
          FactorIntegral.DEFAULT_TOLERANCE,
          0.005,
          0,
          1,
          1,
          Preference.NONE,
          null);

  public Settings withEngine(Engine engine, Backend backend) {
    return new Settings(
        engine,
        backend,
        integrationTolerance,
        tolerance,
        paths,
        seed,
        threads,
        preference,
        engine == this.engine ? correction : null);
  }

  public Settings withTolerances(double integrationTolerance, double tolerance) {
    return new Settings(
        engine,
        backend,
        integrationTolerance,
        tolerance,
        paths,
        seed,
        threads,
        preference,
        correction);
  }

  public Settings withSampling(long paths, long seed, int threads) {
    return new Settings(
        engine,
        backend,
        integrationTolerance,
        tolerance,
        paths,
        seed,
        threads,
        preference,
        correction);
  }

  public Settings preferring(Preference preference) {
    return new Settings(
        engine,
        backend,
        integrationTolerance,
        tolerance,
        paths,
        seed,
        threads,
        preference,
        correction);
  }

  /** Names the engine of an earlier price, with its correction. */
  public Settings continuing(Engine engine, @Nullable Correction correction) {
    return new Settings(
        engine,
        backend,
        integrationTolerance,
        tolerance,
        paths,
        seed,
        threads,
        preference,
        correction);
  }
}
