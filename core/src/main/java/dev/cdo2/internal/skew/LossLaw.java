package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.LinearCurve;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The law of a pool's loss at one date, on an even grid from 0. Its owner may write it again in
 * place.
 */
public final class LossLaw {
  private final double step;
  private final double[] probability;

  /** E[(L - strike)+] at each point, and then 0. */
  private final double[] calls;

  /** It keeps the array. */
  public LossLaw(double step, double[] probability) {
    this.step = step;
    this.probability = probability;
    calls = new double[probability.length + 1];
    sum();
  }

  /** From the expected losses of the thin tranches between the points (Li and Liang, section 4). */
  public static LossLaw ofTranches(double step, int cells, IntToDoubleFunction expectedLoss) {
    LossLaw law = new LossLaw(step, new double[cells + 1]);
    law.setTranches(IntStream.range(0, cells).mapToDouble(expectedLoss).toArray());
    return law;
  }

  /** The same in place. */
  void setTranches(double[] expectedLoss) {
    double beyondPrevious = 1;
    for (int point = 0; point < probability.length; point++) {
      double beyond =
          point == probability.length - 1
              ? 0
              : Math.clamp(expectedLoss[point] / step, 0, beyondPrevious);
      probability[point] = beyondPrevious - beyond;
      beyondPrevious = beyond;
    }
    sum();
  }

  /** Takes in the probabilities, once they have been written. */
  void sum() {
    double beyond = 0;
    for (int point = probability.length - 1; point >= 0; point--) {
      calls[point] = calls[point + 1] + beyond * step;
      beyond += probability[point];
    }
  }

  public double step() {
    return step;
  }

  public double[] probability() {
    return probability;
  }

  /** E[(L - strike)+]. */
  public double call(double strike) {
    double position = strike / step;
    int below = Math.min(probability.length - 1, (int) position);
    return strike < 0
        ? calls[0] - strike
        : calls[below] + (position - below) * (calls[below + 1] - calls[below]);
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
   * The chance of reaching each point, from past the last down to the first, with each point given
   * at least some probability.
   */
  double[] tails(double least, double[] reused) {
    double[] tails =
        reused.length == probability.length + 1 ? reused : new double[probability.length + 1];
    for (int k = 1; k < tails.length; k++) {
      tails[k] = tails[k - 1] + Math.max(least, probability[probability.length - k]);
    }
    return tails;
  }

  /**
   * Becomes another law on its grid, with that one's {@link #tails} taken from one list to another.
   * With a least probability they rise strictly, so rounding does not decide where a tail's weight
   * goes.
   */
  void distort(LossLaw other, double least, double[] from, double[] to) {
    double tail = 0;
    double before = 0;
    for (int point = probability.length - 1; point >= 0; point--) {
      tail += Math.max(least, other.probability[point]);
      double after = LinearCurve.at(tail, from, to);
      probability[point] = Math.max(0, after - before);
      before = after;
    }
    sum();
  }

  /**
   * The attachment point at which a tranche of a given width is expected to lose a given share of
   * it.
   */
  double strikePassed(double share, double width) {
    double wanted = Math.max(1e-14, share) * width;
    double low = -width;
    double high = step * probability.length;
    // The tranche's loss is a line between the strikes at which one of its ends is on a point.
    while (high - low > 1e-13 * width) {
      double kink = kinkBetween(low, high, width);
      if (kink == low) {
        double above = call(low) - call(low + width) - wanted;
        double below = wanted - call(high) + call(high + width);
        return above <= 0 ? low : low + (high - low) * above / (above + below);
      }
      boolean passed = call(kink) - call(kink + width) > wanted;
      low = passed ? kink : low;
      high = passed ? high : kink;
    }
    return low;
  }

  /**
   * A strike near the middle of a range at which a tranche has an end on a point; or the range's
   * start.
   */
  private double kinkBetween(double low, double high, double width) {
    double middle = (low + high) / 2;
    double margin = 1e-9 * step;
    double kink = Math.rint(middle / step) * step;
    kink =
        kink > low + margin && kink < high - margin
            ? kink
            : Math.rint((middle + width) / step) * step - width;
    return kink > low + margin && kink < high - margin ? kink : low;
  }
}
