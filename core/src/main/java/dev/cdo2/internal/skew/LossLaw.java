package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.LinearCurve;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The law of a pool's loss at one date, on an even grid from 0. */
@SuppressWarnings("ArrayRecordComponent")
public record LossLaw(double step, double[] probability) {
  /** From the expected losses of the thin tranches between the points (Li and Liang, section 4). */
  public static LossLaw ofTranches(double step, int cells, IntToDoubleFunction expectedLoss) {
    double[] probability = new double[cells + 1];
    double beyondPrevious = 1;
    for (int point = 0; point <= cells; point++) {
      double beyond =
          point == cells ? 0 : Math.min(beyondPrevious, expectedLoss.applyAsDouble(point) / step);
      probability[point] = beyondPrevious - beyond;
      beyondPrevious = beyond;
    }
    return new LossLaw(step, probability);
  }

  /** E[(L - strike)+]. */
  public double call(double strike) {
    double sum = 0;
    for (int point = 0; point < probability.length; point++) {
      sum += probability[point] * Math.max(0, point * step - strike);
    }
    return sum;
  }

  /** The chance of a loss below each point, and then 1. */
  double[] below() {
    double[] below = new double[probability.length + 1];
    for (int point = 0; point < probability.length; point++) {
      below[point + 1] = below[point] + probability[point];
    }
    return below;
  }

  /**
   * This law with its probabilities distorted as they are between two others, which share a grid.
   */
  LossLaw distorted(LossLaw from, LossLaw to) {
    double[] fromBelow = from.below();
    double[] toBelow = to.below();
    double[] below =
        Arrays.stream(below()).map(chance -> LinearCurve.at(chance, fromBelow, toBelow)).toArray();
    return new LossLaw(
        step,
        IntStream.range(0, probability.length)
            .mapToDouble(point -> Math.max(0, below[point + 1] - below[point]))
            .toArray());
  }

  /**
   * The attachment point at which a tranche of a given width is expected to lose a given share of
   * it.
   */
  double strikePassed(double share, double width) {
    double[] calls = new double[probability.length + 1];
    double beyond = 0;
    for (int point = probability.length - 1; point >= 0; point--) {
      calls[point] = calls[point + 1] + beyond * step;
      beyond += probability[point];
    }
    DoubleUnaryOperator call =
        strike -> {
          int below = Math.min(probability.length - 1, (int) (strike / step));
          return strike < 0
              ? calls[0] - strike
              : calls[below] + (strike / step - below) * (calls[below + 1] - calls[below]);
        };
    double strike = -width;
    for (double move = (step * probability.length + width) / 2; move > 1e-13 * width; move /= 2) {
      strike +=
          call.applyAsDouble(strike + move) - call.applyAsDouble(strike + move + width)
                  > Math.max(1e-14, share) * width
              ? move
              : 0;
    }
    return strike;
  }
}
