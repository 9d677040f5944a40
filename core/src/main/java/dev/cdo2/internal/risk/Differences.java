package dev.cdo2.internal.risk;

import dev.cdo2.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * Sums a position's values on several markets, on common random numbers, and puts the market back.
 */
final class Differences {
  private final Position position;
  private final Jackknife samples;

  /** The values after no move, worked out as moved ones are; empty until they are wanted. */
  private double[][] unmoved = new double[0][];

  Differences(Position position) {
    this.position = position;
    samples = new Jackknife(position);
    if (isSampled()) {
      unmoved = samples.values(position.valuation);
    }
  }

  boolean isSampled() {
    return samples.isSampled();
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
    List<double[][]> values = new ArrayList<>();
    position.valuation.repeatPaths(true);
    try {
      for (double size : sizes) {
        if (size != 0 || unmoved.length == 0) {
          move.accept(size);
          values.add(samples.values(position.valuation));
          unmoved = size == 0 ? values.getLast() : unmoved;
        } else {
          values.add(unmoved);
        }
      }
    } finally {
      move.accept(0);
      position.valuation.repeatPaths(false);
    }
    return Jackknife.sum(values, weights);
  }
}
