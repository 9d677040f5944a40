package dev.cdo2.internal.risk;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The jumps of many small names that the same pools and indices hold, from the ticks of a few. A
 * small name's jump is a smooth function of its loss, less what its own chance of default was
 * worth, which its slopes nearly give. So it is close to a sum of some features of the name. Each
 * feature in turn is fitted to a tick of the name that shows it most, and further ticks check the
 * result.
 */
final class JumpFit {
  /** A feature is left out if the earlier ones leave less than this share of it. */
  private static final double DEPENDENT = 1e-3;

  /** A tick that is known serves if it shows this share as much of a feature as the best. */
  private static final double GOOD_ENOUGH = 0.3;

  private static final int CHECKS = 3;

  /** The share of a jump by which a check may miss. */
  private static final double TOLERANCE = 0.007;

  private JumpFit() {}

  /**
   * Returns every item's jump; empty if a check fails.
   *
   * @param features by item; they are written over
   * @param tick an item's true jump
   * @param isKnown whether that costs nothing
   */
  static Optional<double[]> of(
      double[][] features, IntToDoubleFunction tick, IntPredicate isKnown) {
    double[] fitted = new double[features.length];
    double[] sizes =
        IntStream.range(0, features[0].length)
            .mapToDouble(f -> Math.abs(features[largest(features, f, _ -> true)][f]))
            .toArray();
    for (int f = 0; f < sizes.length; f++) {
      int best = largest(features, f, _ -> true);
      if (Math.abs(features[best][f]) > DEPENDENT * sizes[f]) {
        int known = largest(features, f, isKnown);
        int item =
            isKnown.test(known)
                    && Math.abs(features[known][f]) >= GOOD_ENOUGH * Math.abs(features[best][f])
                ? known
                : best;
        eliminate(features, f, item, tick.applyAsDouble(item) - fitted[item], fitted);
      }
    }
    double typical = Arrays.stream(fitted).map(Math::abs).average().orElseThrow();
    return IntStream.range(0, CHECKS)
            .map(check -> (2 * check + 1) * fitted.length / (2 * CHECKS))
            .allMatch(
                item ->
                    Math.abs(tick.applyAsDouble(item) - fitted[item])
                        <= TOLERANCE * Math.max(Math.abs(fitted[item]), typical))
        ? Optional.of(fitted)
        : Optional.empty();
  }

  /** Among some items, the one that has most of a feature. */
  private static int largest(double[][] features, int f, IntPredicate among) {
    return IntStream.range(0, features.length)
        .filter(among)
        .reduce((a, b) -> Math.abs(features[b][f]) > Math.abs(features[a][f]) ? b : a)
        .orElse(0);
  }

  /** Has one feature explain an item's surprise, and takes that feature out of the later ones. */
  private static void eliminate(
      double[][] features, int f, int item, double surprise, double[] fitted) {
    double[] pivot = features[item].clone();
    for (int i = 0; i < fitted.length; i++) {
      double share = features[i][f] / pivot[f];
      fitted[i] += share * surprise;
      for (int later = f; later < pivot.length; later++) {
        features[i][later] -= share * pivot[later];
      }
    }
  }
}
