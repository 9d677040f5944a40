package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Cholesky;
import java.util.Arrays;

/**
 * The law nearest to a given one, in relative entropy, that reprices some {@link CallConstraints}.
 * It is the given law times the exponential of a sum of the tranches between the anchors, so no
 * probability is negative, and a law that already reprices them is left alone. A call that counts
 * only in part may be missed, at a cost in the square of the miss. Newton's method finds the
 * multipliers, in which the problem is convex.
 */
final class MinimumEntropyFit {
  /** Below this a probability is rounding error, and no guide to the shape of a tail. */
  static final double LEAST_PROBABILITY = 1e-11;

  /** Keeps the multipliers finite when the grid is too coarse to meet the anchors. */
  private static final double RIDGE = 1e-10;

  /**
   * A call at a distance d from a strike that is met has about this times d squared, times the
   * chance of reaching it, as the variance that the others leave. A miss with that variance is half
   * mended.
   */
  private static final double LEFT = 0.05;

  private double[] prior = new double[0];

  /** By point: how far through its tranche it lies. */
  private double[] share = new double[0];

  private double[] probability = new double[0];

  /** By tranche: its attachment, its expected loss as a share of its width, and its multiplier. */
  private final double[] strikes;

  private final double[] target;
  private final double[] solution;

  /** By tranche: the variance with which the call at its attachment may be missed. */
  private final double[] slack;

  private final double[] from;
  private final double[] move;
  private final double[] below;
  private final double[] mean;
  private final double[] square;
  private final double[][] hessian;

  /** By tranche, and one more: its first point. */
  private final int[] first;

  /** By tranche: the sums over its points of the tilted law, times 1, the share and its square. */
  private final double[][] sums;

  /** The sum of the tilted law. */
  private double total;

  /** Of the payoff last {@linkplain #regress regressed}: its slope in each tranche. */
  private final double[] regression;

  private int count;
  private int points;
  private double step;
  private final double nearby;

  /**
   * For constraints of up to so many tranches. It allocates only for a grid finer than it has met.
   *
   * @param nearby the distance from another strike at which calls count only in part
   */
  MinimumEntropyFit(int most, double nearby) {
    this.nearby = nearby;
    strikes = new double[most + 1];
    target = new double[most];
    solution = new double[most];
    slack = new double[most];
    from = new double[most];
    move = new double[most];
    below = new double[most + 1];
    mean = new double[most];
    square = new double[most];
    regression = new double[most];
    hessian = new double[most][most];
    first = new int[most + 1];
    sums = new double[most][3];
  }

  /** Writes the fit of a law, which may be that law itself. */
  void fit(LossLaw law, CallConstraints anchors, LossLaw out) {
    step = law.step();
    points = law.probability().length;
    count = anchors.tranches();
    probability = out.probability();
    if (prior.length < points) {
      prior = new double[points];

      share = new double[points];
    }
    for (int point = 0; point < points; point++) {
      double given = law.probability()[point];
      prior[point] = given > LEAST_PROBABILITY ? given : LEAST_PROBABILITY;
    }
    take(anchors);
    solve();
    double scale = 1 / total;
    for (int point = 0; point < points; point++) {
      probability[point] *= scale;
    }
    out.sum();
  }

  private void take(CallConstraints anchors) {
    for (int a = 0, point = 0; a < count; a++) {
      strikes[a + 1] = anchors.strike(a + 1);
      double perWidth = 1 / (strikes[a + 1] - strikes[a]);
      target[a] = Math.clamp((anchors.call(a) - anchors.call(a + 1)) * perWidth, 1e-15, 1);
      slack[a] =
          a == 0
              ? 0
              : LEFT
                  * nearby
                  * nearby
                  * anchors.call(a)
                  / (anchors.call(a) + strikes[a])
                  * (1 / anchors.weight(a) - 1);
      for (; point < points && (a == count - 1 || point * step <= strikes[a + 1]); point++) {
        share[point] = (point * step - strikes[a]) * perWidth;
      }
      first[a + 1] = point;
    }
  }

  private void solve() {
    Arrays.fill(solution, 0);
    double value = dual();
    for (int iteration = 0; iteration < 200; iteration++) {
      covariance();
      System.arraycopy(solution, 0, from, 0, count);
      writeShortfalls();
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
        // So short a step changes the value by less than its rounding.
        if (value <= before + 1e-15 || length * longest < 1e-5) {
          break;
        }
      }

      if (longest < 1e-5 || before - value < 1e-17) {
        break;
      }
    }
  }

  /** Writes to {@link #move} what each tranche's mean lacks, less the misses that are allowed. */
  private void writeShortfalls() {
    for (int a = 0; a < count; a++) {
      double miss = slack[a] * bend(a) - (a + 1 < count ? slack[a + 1] * bend(a + 1) : 0);
      move[a] = target[a] * (1 - RIDGE * solution[a]) - mean[a] - miss / width(a);
    }
  }

  private double width(int a) {
    return strikes[a + 1] - strikes[a];
  }

  /**
   * The multiplier of the call at a tranche's attachment, by which the tilt's slope changes there.
   */
  private double bend(int a) {
    return solution[a] / width(a) - (a == 0 ? 0 : solution[a - 1] / width(a - 1));
  }

  /**
   * Leaves the tilted law in {@link #probability}, not yet scaled, and returns the function to be
   * minimised.
   */
  private double dual() {
    double value = 0;
    double highest = 0;
    for (int a = 0; a < count; a++) {
      below[a + 1] = below[a] + solution[a];
      highest = Math.max(highest, below[a + 1]);
      value +=
          target[a] * solution[a] * (RIDGE / 2 * solution[a] - 1)
              + slack[a] / 2 * bend(a) * bend(a);
    }
    total = Double.MIN_NORMAL;
    for (int a = 0; a < count; a++) {
      tilt(a, highest);
      total += sums[a][0];
    }
    return value + highest + Math.log(total);
  }

  /**
   * Within a tranche the tilt falls by one factor at each point, from the end where it is highest.
   */
  private void tilt(int a, double highest) {
    int size = first[a + 1] - first[a];
    int way = solution[a] > 0 ? -1 : 1;
    int point = way > 0 ? first[a] : first[a + 1] - 1;
    double tilt = size == 0 ? 0 : Math.exp(below[a] + share[point] * solution[a] - highest);
    double fall = Math.exp(-Math.abs(solution[a]) * step / (strikes[a + 1] - strikes[a]));
    double mass = 0;
    double once = 0;
    double twice = 0;
    // Two points at a time, so that each waits for half as many products and sums.
    for (double twoFalls = fall * fall; size > 1; size -= 2, point += 2 * way) {
      double chance = prior[point] * tilt;
      double next = prior[point + way] * (tilt * fall + 1e-200);
      probability[point] = chance;
      probability[point + way] = next;
      double part = chance * share[point];
      double nextPart = next * share[point + way];
      mass += chance + next;
      once += part + nextPart;
      twice += part * share[point] + nextPart * share[point + way];
      tilt = tilt * twoFalls + 1e-200;
    }
    if (size > 0) {
      probability[point] = prior[point] * tilt;
      mass += probability[point];
      once += probability[point] * share[point];
      twice += probability[point] * share[point] * share[point];
    }
    sums[a][0] = mass;
    sums[a][1] = once;
    sums[a][2] = twice;
  }

  /**
   * Prepares the slopes of the fitted law's mean of a payoff, which is given at each point. The
   * calls carry its regression on the tranches. The tilt carries what that leaves over.
   *
   * @param onPrior is added the payoff whose mean under the given law moves as much, with the calls
   *     held
   */
  void regress(double[] payoff, double[] onPrior) {
    covariance();
    double level = 0;
    for (int a = count - 1; a >= 0; a--) {
      regression[a] = level;
      for (int point = first[a]; point < first[a + 1]; point++) {
        regression[a] += probability[point] * payoff[point] * share[point];
        level += probability[point] * payoff[point];
      }
    }
    for (int a = 0; a < count; a++) {
      regression[a] -= level * mean[a];
    }
    Cholesky.solveInPlace(hessian, count, regression);
    double line = level;
    for (int a = 0; a < count; a++) {
      line -= regression[a] * mean[a];
    }
    for (int a = 0; a < count; line += regression[a++]) {
      for (int point = first[a]; point < first[a + 1]; point++) {
        onPrior[point] +=
            (payoff[point] - line - regression[a] * share[point])
                * probability[point]
                / prior[point];
      }
    }
  }

  /**
   * That payoff's mean under constraints that are very near the last, and as many, to first order.
   * It writes over the fitted law.
   */
  double meanUnder(CallConstraints anchors, double[] payoff) {
    take(anchors);
    var _ = dual();
    covariance();
    writeShortfalls();
    double sum = 0;
    for (int point = 0; point < points; point++) {
      sum += probability[point] * payoff[point];
    }
    sum /= total;
    for (int a = 0; a < count; a++) {
      sum += regression[a] * move[a];
    }
    return sum;
  }

  /**
   * Writes the tranches' covariance, which is the Hessian, and their means. A senior tranche loses
   * only when every junior one is gone.
   */
  private void covariance() {
    double beyond = 0;
    for (int a = count - 1; a >= 0; a--) {
      mean[a] = (beyond + sums[a][1]) / total;
      square[a] = (beyond + sums[a][2]) / total;
      beyond += sums[a][0];
    }

    for (int a = 0; a < count; a++) {
      for (int junior = 0; junior < a; junior++) {
        hessian[a][junior] = mean[a] * (1 - mean[junior]);
      }
      hessian[a][a] = square[a] - mean[a] * mean[a] + RIDGE * target[a];
      if (a > 0) {
        hessian[a][a] += slack[a] / width(a) / width(a);
        hessian[a][a - 1] -= slack[a] / width(a) / width(a - 1);
        hessian[a - 1][a - 1] += slack[a] / width(a - 1) / width(a - 1);
      }
    }
  }
}
