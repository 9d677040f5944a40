package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Cholesky;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The law nearest to a given one, in relative entropy, that reprices some {@link CallConstraints}.
 * It is the given law times the exponential of a sum of the tranches between the anchors, so no
 * probability is negative, and a law that already reprices them is left alone. Newton's method
 * finds the multipliers, in which the problem is convex.
 */
final class MinimumEntropyFit {
  /** Below this a probability is rounding error, and no guide to the shape of a tail. */
  static final double LEAST_PROBABILITY = 1e-11;

  /** Keeps the multipliers finite when the grid is too coarse to meet the anchors. */
  private static final double RIDGE = 1e-10;

  private double[] prior = new double[0];

  /** By point: the tranche that it lies in, and how far through it. */
  private int[] tranche = new int[0];

  private double[] share = new double[0];
  private double[] probability = new double[0];

  /** By tranche: its attachment, its expected loss as a share of its width, and its multiplier. */
  private final double[] strikes;

  private final double[] target;
  private final double[] solution;
  private final double[] from;
  private final double[] move;
  private final double[] below;
  private final double[] mean;
  private final double[] square;
  private final double[][] hessian;

  /**
   * Of the payoff last {@linkplain #regress regressed}: its slope in each tranche, and its mean.
   */
  private final double[] regression;

  private double level;
  private int likeliest;
  private int count;
  private int points;
  private double step;

  /**
   * For constraints of up to so many tranches. It allocates only for a grid finer than it has met.
   */
  MinimumEntropyFit(int most) {
    strikes = new double[most + 1];
    target = new double[most];
    solution = new double[most];
    from = new double[most];
    move = new double[most];
    below = new double[most + 1];
    mean = new double[most];
    square = new double[most];
    regression = new double[most];
    hessian = new double[most][most];
  }

  /** Writes the fit of a law, which may be that law itself. */
  void fit(LossLaw law, CallConstraints anchors, LossLaw out) {
    step = law.step();
    points = law.probability().length;
    count = anchors.tranches();
    probability = out.probability();
    if (prior.length < points) {
      prior = new double[points];
      tranche = new int[points];
      share = new double[points];
    }
    for (int a = 0; a < count; a++) {
      strikes[a + 1] = anchors.strike(a + 1);
      target[a] =
          Math.clamp(
              (anchors.call(a) - anchors.call(a + 1)) / (strikes[a + 1] - strikes[a]), 1e-15, 1);
    }
    for (int point = 0, a = 0; point < points; point++) {
      while (a < count - 1 && point * step > strikes[a + 1]) {
        a++;
      }
      prior[point] = Math.max(LEAST_PROBABILITY, law.probability()[point]);
      tranche[point] = a;
      share[point] = (point * step - strikes[a]) / (strikes[a + 1] - strikes[a]);
    }
    solve();
    out.sum();
  }

  private void solve() {
    Arrays.fill(solution, 0);
    double value = dual();
    for (int iteration = 0; iteration < 200; iteration++) {
      covariance();
      for (int a = 0; a < count; a++) {
        from[a] = solution[a];
        move[a] = target[a] * (1 - RIDGE * solution[a]) - mean[a];
      }
      Cholesky.solveInPlace(hessian, count, move);
      double longest = 0;
      for (int a = 0; a < count; a++) {
        longest = Math.max(longest, Math.abs(move[a]));
      }
      double before = value;
      for (double length = Math.min(1, 20 / longest); ; length /= 2) {
        for (int a = 0; a < count; a++) {
          solution[a] = from[a] + length * move[a];
        }
        value = dual();
        if (value <= before + 1e-15 || length < 1e-18) {
          break;
        }
      }
      if (longest < 1e-7 || before - value < 1e-17) {
        break;
      }
    }
  }

  /** Leaves the tilted law in {@link #probability}, and returns the function to be minimised. */
  private double dual() {
    double value = 0;
    double highest = 0;
    for (int a = 0; a < count; a++) {
      below[a + 1] = below[a] + solution[a];
      highest = Math.max(highest, below[a + 1]);
      value += target[a] * solution[a] * (RIDGE / 2 * solution[a] - 1);
    }
    double sum = Double.MIN_NORMAL;
    double tilt = 0;
    double growth = 0;
    for (int point = 0; point < points; point++) {
      // Within a tranche the tilt grows by one factor at each point.
      int a = tranche[point];
      boolean starts = point == 0 || a != tranche[point - 1];
      growth = starts ? Math.exp(solution[a] * step / (strikes[a + 1] - strikes[a])) : growth;
      tilt =
          starts || tilt < 1e-200
              ? Math.exp(below[a] + share[point] * solution[a] - highest)
              : tilt * growth;
      probability[point] = prior[point] * tilt;
      sum += probability[point];
    }
    double scale = 1 / sum;
    for (int point = 0; point < points; point++) {
      probability[point] *= scale;
    }
    return value + highest + Math.log(sum);
  }

  /**
   * Prepares the slopes of the fitted law's mean of a payoff. The calls carry its regression on the
   * tranches, and the tilt carries what that leaves over.
   */
  void regress(DoubleUnaryOperator payoff) {
    covariance();
    level = 0;
    likeliest = 0;
    Arrays.fill(regression, 0);
    double beyond = 0;
    for (int point = points - 1, a = count - 1; point >= 0; point--) {
      for (; a > tranche[point]; a--) {
        regression[a - 1] = beyond;
      }
      double value = probability[point] * payoff.applyAsDouble(point * step);
      regression[a] += value * share[point];
      beyond += value;
      likeliest = probability[point] > probability[likeliest] ? point : likeliest;
    }
    level = beyond;
    for (int a = 0; a < count; a++) {
      regression[a] -= level * mean[a];
    }
    Cholesky.solveInPlace(hessian, count, regression);
  }

  /** That mean's slope in the call at one of the anchors' strikes. */
  double byCall(int a) {
    return regression[a] / (strikes[a + 1] - strikes[a])
        - (a == 0 ? 0 : regression[a - 1] / (strikes[a] - strikes[a - 1]));
  }

  /**
   * From the payoff's value at a loss: that of the payoff whose mean under the given law moves as
   * much, with the calls held.
   */
  double onPrior(double loss, double value) {
    double rest = value - level;
    double tilt = 0;
    for (int a = 0; a < count; a++) {
      rest -= regression[a] * (through(a, loss) - mean[a]);
      tilt += solution[a] * (through(a, loss) - through(a, likeliest * step));
    }
    return rest
        * Math.min(
            1 / LEAST_PROBABILITY, Math.exp(tilt) * probability[likeliest] / prior[likeliest]);
  }

  /** The share of one of the anchors' tranches that a loss takes. */
  private double through(int a, double loss) {
    return Math.clamp((loss - strikes[a]) / (strikes[a + 1] - strikes[a]), 0, 1);
  }

  /**
   * Writes the tranches' covariance, which is the Hessian, and their means. A senior tranche loses
   * only when every junior one is gone.
   */
  private void covariance() {
    double beyond = 0;
    for (int a = count - 1, point = points - 1; a >= 0; a--) {
      mean[a] = beyond;
      square[a] = beyond;
      for (; point >= 0 && tranche[point] == a; point--) {
        mean[a] += probability[point] * share[point];
        square[a] += probability[point] * share[point] * share[point];
        beyond += probability[point];
      }
    }

    for (int a = 0; a < count; a++) {
      for (int junior = 0; junior < a; junior++) {
        hessian[a][junior] = mean[a] * (1 - mean[junior]);
      }
      hessian[a][a] = square[a] - mean[a] * mean[a] + RIDGE * target[a];
    }
  }
}
