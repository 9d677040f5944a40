package dev.cdo2.internal.risk;

import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.valuation.Valuation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A position's values from a table of losses, and from that table with each group of its paths left
 * out in turn. Each of those fixes its own par coupons, so the spread of any figure among them
 * holds all of its sampling error.
 */
final class Jackknife {
  /** The whole first. */
  private final List<Position> positions = new ArrayList<>();

  /** On the market on which the position's coupons were fixed. */
  Jackknife(Position whole) {
    positions.add(whole);
    Losses losses = whole.valuation.losses();
    for (int g = 0; g < losses.groups.length; g++) {
      positions.add(new Position(whole.valuation));
      positions.getLast().fixCoupons(without(losses, g));
    }
  }

  boolean isSampled() {
    return positions.size() > 1;
  }

  private static double[] without(Losses losses, int group) {
    int count = losses.groups.length;
    return IntStream.range(0, losses.expected.length)
        .mapToDouble(
            i ->
                (losses.expected[i] - losses.groups[group][i] / losses.paths) * count / (count - 1))
        .toArray();
  }

  /**
   * By sample and tranche, on the market as another valuation of the same trade has it, or this
   * one.
   */
  double[][] values(Valuation on) {
    Losses losses = on.losses();
    return IntStream.range(0, positions.size())
        .mapToObj(
            sample -> {
              double[] table = sample == 0 ? losses.expected : without(losses, sample - 1);
              Position position = positions.get(sample);
              return IntStream.range(0, position.startValue.length)
                  .mapToDouble(t -> position.value(t, table, on))
                  .toArray();
            })
        .toArray(double[][]::new);
  }

  /** The weighted sum of some {@link #values}. */
  static Estimate sum(List<double[][]> values, double... weights) {
    int groups = values.getFirst().length - 1;
    double[] value = new double[values.getFirst()[0].length];
    double[] error = new double[value.length];
    for (int t = 0; t < value.length; t++) {
      for (int sample = 0; sample <= groups; sample++) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
          sum += weights[i] * values.get(i)[sample][t];
        }
        value[t] = sample == 0 ? sum : value[t];
        error[t] += sample == 0 ? 0 : (sum - value[t]) * (sum - value[t]) * (groups - 1) / groups;
      }
    }
    return new Estimate(value, Arrays.stream(error).map(Math::sqrt).toArray());
  }
}
