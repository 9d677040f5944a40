package dev.cdo2.internal.lattice;

import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.stream.Stream;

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

  /**
   * A strike below one typical notional cuts through the law of a single loss, which is far from
   * triangular. This is the largest error that a spread has then shown, with a margin of 40%.
   */
  private static final double ERROR_WITHIN_ONE_LOSS = 0.07;

  /** By name, and their sum. */
  public final int[] ofName;

  public final int all;

  /** The notional-weighted mean notional. */
  static double typical(ResolvedTrade payoff) {
    return Arrays.stream(payoff.size).map(size -> size * size).sum()
        / Arrays.stream(payoff.size).sum();
  }

  /** The error to expect in the spreads of a plain payoff; 0 if it is too small to matter. */
  public static double errorBound(ResolvedTrade payoff) {
    double typical = typical(payoff);
    return payoff.poolSlices().stream()
            .flatMap(slice -> Stream.of(slice.attach(), slice.detach()))
            .anyMatch(strike -> strike > 0 && strike < typical)
        ? ERROR_WITHIN_ONE_LOSS
        : 0;
  }

  CountSteps(ResolvedTrade payoff) {
    double sum = Arrays.stream(payoff.size).sum();
    double step =
        Math.max(
            Arrays.stream(payoff.size).sorted().toArray()[(int) (SMALL_NAMES * payoff.names)],
            LEAST_STEP * sum / payoff.names);
    ofName = Arrays.stream(payoff.size).mapToInt(size -> (int) Math.round(size / step)).toArray();
    all = Arrays.stream(ofName).sum();
  }
}
