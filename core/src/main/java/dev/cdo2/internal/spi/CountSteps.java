package dev.cdo2.internal.spi;

import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/**
 * The plan for a pool whose losses lie on no lattice. Each notional is rounded to a whole number of
 * steps. A recursion gives, for each count of steps lost, its chance and the exact mean and
 * variance of the loss. That loss is then taken to have a triangular law.
 */
public final class CountSteps {
  /**
   * The step is the notional that this share of the names lies below, but at least this share of
   * the mean.
   */
  private static final double SMALL_NAMES = 0.3;

  private static final double LEAST_STEP = 0.25;

  /**
   * Added to a count's chance, and to its variance as a share of its mean's square, to swamp their
   * rounding.
   */
  public static final double LEAST_CHANCE = 1e-18;

  public static final double LEAST_VARIANCE = 1e-12;

  /** By name, and their sum. */
  public final int[] ofName;

  public final int all;

  /** The notional-weighted mean notional. */
  final double typical;

  CountSteps(ResolvedTrade payoff) {
    double sum = Arrays.stream(payoff.size).sum();
    double step =
        Math.max(
            Arrays.stream(payoff.size).sorted().toArray()[(int) (SMALL_NAMES * payoff.names)],
            LEAST_STEP * sum / payoff.names);
    ofName = Arrays.stream(payoff.size).mapToInt(size -> (int) Math.round(size / step)).toArray();
    all = Arrays.stream(ofName).sum();
    typical = Arrays.stream(payoff.size).map(size -> size * size).sum() / sum;
  }
}
