package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Cholesky;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The law nearest to a given one, in relative entropy, that reprices some {@link CallConstraints}.
 * It is the given law times the exponential of a sum of the tranches between the anchors, so no
 * probability is negative, and a law that already reprices them is left alone. Newton's method
 * finds the multipliers, in which the problem is convex.
 */
final class MinimumEntropyFit {
  /** Below this a probability is rounding error, and no guide to the shape of a tail. */
  private static final double LEAST_PROBABILITY = 1e-11;

  /** Keeps the multipliers finite when the grid is too coarse to meet the anchors. */
  private static final double RIDGE = 1e-10;

  private final double[] prior;

  /** By point: the tranche that it lies in, and how far through it. */
  private final int[] tranche;

  private final double[] share;

  /** By tranche: its expected loss as a share of its width. */
  private final double[] target;

  private final double[] probability;

  private final double[] strikes;
  private final double step;
  private final double[] solution;

  MinimumEntropyFit(LossLaw law, CallConstraints anchors) {
    strikes = anchors.strikes();
    step = law.step();
    prior =
        Arrays.stream(law.probability())
            .map(chance -> Math.max(LEAST_PROBABILITY, chance))
            .toArray();
    target =
        IntStream.range(1, strikes.length)
            .mapToDouble(
                a ->
                    Math.clamp(
                        (anchors.call(strikes[a - 1]) - anchors.call(strikes[a]))
                            / (strikes[a] - strikes[a - 1]),
                        1e-15,
                        1))
            .toArray();
    tranche = new int[prior.length];
    share = new double[prior.length];
    for (int point = 0, a = 0; point < prior.length; point++) {
      while (a < target.length - 1 && point * law.step() > strikes[a + 1]) {
        a++;
      }
      tranche[point] = a;
      share[point] = (point * law.step() - strikes[a]) / (strikes[a + 1] - strikes[a]);
    }
    probability = new double[prior.length];
    solution = solve();
  }

  static LossLaw of(LossLaw law, CallConstraints anchors) {
    return new LossLaw(law.step(), new MinimumEntropyFit(law, anchors).probability);
  }

  private double[] solve() {
    double[] multipliers = new double[target.length];
    double value = dual(multipliers);
    for (int iteration = 0; iteration < 200; iteration++) {
      double[] from = multipliers;
      double[] move = newtonStep(from);
      double longest = Arrays.stream(move).map(Math::abs).max().orElseThrow();
      double before = value;
      for (double length = Math.min(1, 20 / longest); ; length /= 2) {
        double taken = length;
        multipliers =
            IntStream.range(0, from.length).mapToDouble(a -> from[a] + taken * move[a]).toArray();
        value = dual(multipliers);
        if (value <= before + 1e-15 || length < 1e-18) {
          break;
        }
      }
      if (longest < 1e-7 || before - value < 1e-17) {
        break;
      }
    }
    return multipliers;
  }

  /** Leaves the tilted law in {@link #probability}, and returns the function to be minimised. */
  private double dual(double[] multipliers) {
    double[] below = new double[target.length + 1];
    double value = 0;
    for (int a = 0; a < target.length; a++) {
      below[a + 1] = below[a] + multipliers[a];
      value += target[a] * multipliers[a] * (RIDGE / 2 * multipliers[a] - 1);
    }
    double highest = Arrays.stream(below).max().orElseThrow();
    Arrays.setAll(
        probability,
        point ->
            prior[point]
                * Math.exp(
                    below[tranche[point]] + share[point] * multipliers[tranche[point]] - highest));
    double sum = Arrays.stream(probability).sum() + Double.MIN_NORMAL;
    Arrays.setAll(probability, point -> probability[point] / sum);
    return value + highest + Math.log(sum);
  }

  private double[] newtonStep(double[] multipliers) {
    double[] mean = new double[target.length];
    double[][] hessian = covariance(mean);
    return Cholesky.solve(
        hessian,
        IntStream.range(0, mean.length)
            .mapToDouble(a -> target[a] * (1 - RIDGE * multipliers[a]) - mean[a])
            .toArray());
  }

  /**
   * How the fitted law's mean of some payoff moves, to first order.
   *
   * @param byCall for each of the anchors' strikes but the last, the slope in its call
   * @param onPrior the payoff whose mean under the given law moves as much, with the calls held
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Slopes(double[] byCall, DoubleUnaryOperator onPrior) {}

  /**
   * The calls carry the payoff's regression on the tranches, and the tilt carries what that leaves
   * over.
   */
  Slopes slopes(DoubleUnaryOperator payoff) {
    double[] mean = new double[target.length];
    double[][] hessian = covariance(mean);
    double[] values =
        IntStream.range(0, prior.length)
            .mapToDouble(point -> payoff.applyAsDouble(point * step))
            .toArray();
    double level =
        IntStream.range(0, prior.length)
            .mapToDouble(point -> probability[point] * values[point])
            .sum();
    double[] b =
        Cholesky.solve(
            hessian,
            IntStream.range(0, mean.length)
                .mapToDouble(
                    a ->
                        IntStream.range(0, prior.length)
                            .mapToDouble(
                                point ->
                                    probability[point]
                                        * (values[point] - level)
                                        * (through(a, point * step) - mean[a]))
                            .sum())
                .toArray());
    int anchor =
        IntStream.range(0, prior.length)
            .reduce((i, k) -> probability[k] > probability[i] ? k : i)
            .orElseThrow();
    return new Slopes(
        IntStream.range(0, b.length)
            .mapToDouble(
                a ->
                    b[a] / (strikes[a + 1] - strikes[a])
                        - (a == 0 ? 0 : b[a - 1] / (strikes[a] - strikes[a - 1])))
            .toArray(),
        loss -> {
          double rest = payoff.applyAsDouble(loss) - level;
          double tilt = 0;
          for (int a = 0; a < b.length; a++) {
            rest -= b[a] * (through(a, loss) - mean[a]);
            tilt += solution[a] * (through(a, loss) - through(a, anchor * step));
          }
          return rest
              * Math.min(
                  1 / LEAST_PROBABILITY, Math.exp(tilt) * probability[anchor] / prior[anchor]);
        });
  }

  /** The share of one of the anchors' tranches that a loss takes. */
  private double through(int a, double loss) {
    return Math.clamp((loss - strikes[a]) / (strikes[a + 1] - strikes[a]), 0, 1);
  }

  /**
   * The tranches' covariance, which is the Hessian, and their means. A senior tranche loses only
   * when every junior one is gone.
   */
  private double[][] covariance(double[] mean) {
    int count = target.length;
    double[] square = new double[count];
    double beyond = 0;
    for (int a = count - 1, point = prior.length - 1; a >= 0; a--) {
      mean[a] = beyond;
      square[a] = beyond;
      for (; point >= 0 && tranche[point] == a; point--) {
        mean[a] += probability[point] * share[point];
        square[a] += probability[point] * share[point] * share[point];
        beyond += probability[point];
      }
    }
    double[][] hessian = new double[count][count];

    for (int a = 0; a < count; a++) {
      for (int junior = 0; junior < a; junior++) {
        hessian[a][junior] = mean[a] * (1 - mean[junior]);
      }
      hessian[a][a] = square[a] - mean[a] * mean[a] + RIDGE * target[a];
    }
    return hessian;
  }
}
