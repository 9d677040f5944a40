package dev.cdo2.valuation;

import dev.cdo2.Engine;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import java.util.Arrays;

/**
 * The envelope of each approximation's measured error, with a margin of 40%: C g^p max(1, 0.1 /
 * w)^q, where g is the {@link Granularity} and w the thinnest parent tranche's share of the whole.
 * docs/accuracy.md has the measurements.
 */
public final class ErrorBounds {
  private record Envelope(double c, double p, double q) {}

  private ErrorBounds() {}

  /**
   * The largest error to expect in any tranche's spread, as a share of it; 0 for an exact engine.
   */
  public static double of(Engine engine, Structure structure, Portfolio portfolio) {
    if (engine == Engine.MC || engine == Engine.EXACT) {
      return 0;
    }
    // Under a single child, NAP still fits a law to that child's loss, as it does to many.
    boolean sliced =
        structure.layers[0].width() < structure.gross[0]
            && (engine == Engine.NAP || engine == Engine.NAP_BETA);
    Envelope envelope = structure.isPlain() && !sliced ? forOnePool(engine) : forChildren(engine);
    double g = structure.hasShorts() ? Granularity.UNBOUNDED : Granularity.of(structure, portfolio);
    double thinnest = Arrays.stream(structure.width).min().orElseThrow() / structure.base;
    return envelope.c * Math.pow(g, envelope.p) * Math.pow(Math.max(1, 0.1 / thinnest), envelope.q);
  }

  private static Envelope forChildren(Engine engine) {
    return switch (engine) {
      case NAP_BETA -> new Envelope(0.48, 1, 0.5);
      case AMC -> new Envelope(0.38, 1.25, 0.5);
      case NAP -> new Envelope(2.2, 1, 0.5);
      default -> new Envelope(2.5, 1, 0.5);
    };
  }

  private static Envelope forOnePool(Engine engine) {
    return switch (engine) {
      case POISSON -> new Envelope(0.24, 1.5, 0);
      case NORMAL -> new Envelope(0.24, 2, 0);
      case INVERSE_GAUSSIAN -> new Envelope(0.83, 2, 0);
      case LHP -> new Envelope(0.49, 1.5, 0.5);
      default -> new Envelope(2.2, 2, 0);
    };
  }
}
