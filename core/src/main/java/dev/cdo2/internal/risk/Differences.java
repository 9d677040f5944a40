package dev.cdo2.internal.risk;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Losses;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Sums a position's values on several markets, on common random numbers, and puts the market back.
 */
final class Differences {
  private final Position position;
  private final Losses losses;

  /**
   * By tranche and row of the sampled table: the slope of its value, which turns a group's losses
   * into money.
   */
  private final double[][] slopes;

  /** Each tranche's value after no move, worked out as a moved one is; empty until it is wanted. */
private double[] unmoved = new double[0];

Differences(Position position) {
    this.position = position;
    double[] table = position.table();
    losses = position.valuation.losses();
    int tranches = position.startValue.length;
    slopes =
        new double[tranches][losses.groups.length == 0 ? 0 : losses.expected.length / tranches];
    IntStream.range(0, tranches).forEach(t -> position.slopes(t, table, slopes[t]));
  }

  boolean isSampled() {
    return slopes[0].length > 0;
  }

  /**
   * The slope between a move down and a move up, of the given sizes. If one cannot be bootstrapped,
   * the other does alone.
   */
  Estimate slope(DoubleConsumer move, double down, double up) {
    try {
      return sum(move, new double[] {-down, up}, new double[] {-1 / (up + down), 1 / (up + down)});
    } catch (InvalidInputException refused) {
      if (up == 0) {
        throw refused;
      }
      return down > 0 ? slope(move, 0, up) : slope(move, up, 0);
    }
  }

  /**
   * The weighted sum of the values after moves of the given sizes. A move of 0 is the market as it
   * stands.
   */
  Estimate sum(DoubleConsumer move, double[] sizes, double[] weights) {
    double[] value = new double[slopes.length];
    double[][] byGroup = new double[slopes.length][losses.groups.length];
    position.valuation.repeatPaths(true);
    try {
      for (int i = 0; i < sizes.length; i++) {
        double weight = weights[i];
        if (sizes[i] == 0 && unmoved.length > 0) {
  Arrays.setAll(value, t -> value[t] + weight * unmoved[t]);
  continue;
}
        move.accept(sizes[i]);
        double[] table = position.table();
        double[] moved = IntStream.range(0, value.length).mapToDouble(t -> position.value(t, table)).toArray();
unmoved = sizes[i] == 0 && !isSampled() ? moved : unmoved;
Arrays.setAll(value, t -> value[t] + weight * moved[t]);
        IntStream.range(0, slopes.length)
            .forEach(
                t ->
                    Arrays.setAll(
                        byGroup[t],
                        g ->
                            byGroup[t][g]
                                + weight
                                    * money(t, losses.groups[g])
                                    * losses.groups.length
                                    / losses.paths));
      }
    } finally {
      move.accept(0);
      position.valuation.repeatPaths(false);
    }
    return new Estimate(
        value, Arrays.stream(byGroup).mapToDouble(Differences::standardError).toArray());
  }

  private double money(int tranche, double[] table) {
    return IntStream.range(0, slopes[tranche].length)
        .mapToDouble(row -> slopes[tranche][row] * table[row * slopes.length + tranche])
        .sum();
  }

  private static double standardError(double[] groups) {
    double mean = Arrays.stream(groups).average().orElse(0);
    return Math.sqrt(
        Arrays.stream(groups)
            .map(group -> (group - mean) * (group - mean) / (groups.length * (groups.length - 1.0)))
            .sum());
  }
}
