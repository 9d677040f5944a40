package dev.cdo2.simd.sampling;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.model.Law;
import java.util.stream.IntStream;

/**
 * A name's own law on two fine grids, one of chances and one of values. Neighbouring entries
 * bracket the true figure, which nearly always settles whether a draw defaults, so few draws need
 * an exact quantile.
 */
final class OwnRisks {
  static final int CELLS = 4096;

  /** The grid of values spans this either way, with so many points to a unit. */
  private static final double REACH = 8;

  private static final int PER_UNIT = 128;
  private static final int LAST = (int) (2 * REACH * PER_UNIT);

  /** Stands in for an infinite quantile. */
  private static final double FURTHEST = 1e100;

  static final OwnRisks NORMAL = new OwnRisks(Law.NORMAL);

  /** Entry i is the quantile of i / CELLS. */
  final double[] quantiles;

  /** Entry i is the chance below point i, but 0 at the first and 1 at the last. */
  private final double[] chances;

  private final Law law;

  OwnRisks(Law law) {
    this.law = law;
    quantiles =
        IntStream.rangeClosed(0, CELLS)
            .mapToDouble(
                i -> i == 0 ? -FURTHEST : i == CELLS ? FURTHEST : exact((double) i / CELLS))
            .toArray();
    chances =
        IntStream.rangeClosed(0, LAST)
            .mapToDouble(i -> i == 0 ? 0 : i == LAST ? 1 : law.cdf((double) i / PER_UNIT - REACH))
            .toArray();
  }

  /** The quantile of a chance. */
  double exact(double chance) {
    return law.fromNormal(Normal.quantile(Math.clamp(chance, 1e-300, 1 - 1e-16)));
  }

  /** No more than the chance below a value. */
  double leastChance(double value) {
    return chances[point(value)];
  }

  /** No less than that. */
  double mostChance(double value) {
    return chances[point(value) + 1];
  }

  private static int point(double value) {
    return Math.max(0, Math.min(LAST - 1, (int) ((value + REACH) * PER_UNIT)));
  }
}
