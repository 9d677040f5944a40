package dev.cdo2.internal.risk;

import dev.cdo2.Engine;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The copies of a deal on which its risk is repriced, each opened when first wanted. The deal's own
 * market never moves.
 */
final class Copies implements AutoCloseable {
  /** Slopes by bumps need more figures than prices. */
  private static final double FINE = 1e-6;

  /** For a simulation that has to run many times. */
  private static final long FEW_PATHS = 24_576;

  private static final int OF_A_POOL = 10;

  private final Valuation valuation;
  private final AdjointRisk adjoint;
  private final Settings forTicks;
  private final Settings forBumps;
  private @Nullable Differences ticks;
  private @Nullable Differences bumps;

  Copies(Valuation valuation, AdjointRisk adjoint) {
    this.valuation = valuation;
    this.adjoint = adjoint;
    Settings own = valuation.settings().continuing(valuation.engine(), valuation.correction());
    long paths =
        own.paths() > 0
            ? own.paths()
            : own.engine() == Engine.AMC
                ? 1
                : valuation.payoff().waterfall == null ? FEW_PATHS : FEW_PATHS / 2;
    forTicks = own.withSampling(paths, own.seed(), own.threads());
    boolean transformed = valuation.terms().getFirst().problem().transform() != null;
    forBumps =
        transformed || own.engine() == Engine.AMC || adjoint.has(0)
            ? forTicks
            : own.engine() == Engine.MC
                ? own.withSampling(ofThePrice(valuation, own), own.seed(), own.threads())
                : forTicks.withTolerances(
                    Math.min(FINE, own.integrationTolerance()), own.tolerance());
  }

  /**
   * Every loan of a pool moves in its market's moves, so those need only some of the paths that a
   * price does.
   */
  private static long ofThePrice(Valuation valuation, Settings own) {
    long paths = valuation.losses().paths;
    return own.paths() > 0 || valuation.payoff().waterfall == null
        ? paths
        : Math.min(paths, Math.max(FEW_PATHS, paths / OF_A_POOL));
  }

  /** For moves that are large enough to show through the noise of a price. */
  Differences ticks() {
    if (ticks == null) {
      ticks = open(forTicks);
    }
    return ticks;
  }

  /** The same for one thread among several, which closes it. */
  Differences forOneThread() {
    return open(forTicks.withSampling(forTicks.paths(), forTicks.seed(), 1));
  }

  /** For small moves. */
  Differences bumps() {
    if (bumps == null) {
      bumps = forBumps.equals(forTicks) ? ticks() : open(forBumps);
    }
    return bumps;
  }

  private Differences open(Settings settings) {
    return new Differences(valuation.onCopy(valuation.marks(), settings), adjoint);
  }

  @Override
  public void close() {
    Stream.of(ticks, bumps).filter(Objects::nonNull).distinct().forEach(Differences::close);
  }
}
