package dev.cdo2.internal.skew;

import dev.cdo2.internal.lattice.NodeLaw;
import java.util.Arrays;

/** A payoff of a loss, by its values on the grid of a {@link LossLaw}, with lines between them. */
final class GridPayoff {
  double step;
  int points;

  /** The lowest loss at which it bends sharply. */
  double firstTurn;

  /** By point. Until {@link #finish}, the weight of a call there. */
  final double[] values;

  GridPayoff(int mostPoints) {
    values = new double[mostPoints + 1];
  }

  /** Starts a sum of calls, on the grid of a law. */
  void start(LossLaw like) {
    step = like.step();
    points = like.probability().length;
    Arrays.fill(values, 0, points + 1, 0);
  }

  /** A constant is left out, for it has no slope. */
  void addCall(double strike, double weight) {
    double position = Math.clamp(strike / step, 0, points - 1);
    int below = (int) position;
    values[below] += weight * (below + 1 - position);
    values[below + 1] += weight * (position - below);
  }

  /** Ends the sum, and writes the values. */
  void finish() {
    double slope = 0;
    double value = 0;
    for (int point = 0; point < points; point++) {
      slope += values[point];
      values[point] = value;
      value += slope * step;
    }
  }

  /** Beyond its ends the first and the last line go on. */
  double at(double loss) {
    double position = loss / step;
    int below = (int) Math.clamp(position, 0, points - 2);
    return values[below] + (position - below) * (values[below + 1] - values[below]);
  }

  /**
   * What a cell of some size adds to the payoff's mean: cells give each of its calls as {@link
   * NodeLaw#hinge} says.
   */
  double onCell(double loss, double size) {
    double sum = at(loss);
    int last = (int) Math.min(points - 2, (loss + 2 * size) / step);
    for (int point = (int) Math.max(1, (loss - 2 * size) / step + 1); point <= last; point++) {
      double room = (loss - point * step) / size;
      sum +=
          (values[point + 1] - 2 * values[point] + values[point - 1])
              / step
              * size
              * (NodeLaw.hinge(room) - (room > 0 ? room : 0));
    }
    return sum;
  }
}
