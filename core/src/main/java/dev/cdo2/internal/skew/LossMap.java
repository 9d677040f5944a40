package dev.cdo2.internal.skew;

/** The quantile map from a pool's loss under the copula to its loss under the skew, at one date. */
interface LossMap {
  double apply(double loss, double rounding, double rank);

  /**
   * For simulated names, whose losses are atoms. The rank spreads an atom over its range of
   * probability, which makes the result's law exactly the implied one. A loss between two points is
   * rounded at random, and moved as that point is.
   */
  static LossMap ofAtoms(LossLaw model, LossLaw implied) {
    double[] from = model.below();
    double[] to = implied.below();
    int last = from.length - 2;
    int[] first = new int[last + 1];
    for (int point = 1; point <= last; point++) {
      first[point] = reach(to, first[point - 1], from[point]);
    }
    double step = model.step();
    return (loss, rounding, rank) -> {
      int point = Math.min(last, (int) (loss / step + rounding));
      int target = reach(to, first[point], from[point] + rank * (from[point + 1] - from[point]));
      return Math.max(0, loss + (target - point) * step);
    };
  }

  /** The first point, from a given one, whose range of probability ends beyond a level. */
  private static int reach(double[] below, int start, double level) {
    int point = start;
    while (point < below.length - 2 && below[point + 1] <= level) {
      point++;
    }
    return point;
  }

  /**
   * For a continuous loss: each point goes to the mean implied loss over its range of probability,
   * with lines between.
   */
  static LossMap ofContinuous(LossLaw model, LossLaw implied) {
    double[] from = model.below();
    double[] to = implied.below();
    int last = from.length - 2;
    double[] table = new double[last + 1];
    for (int point = 0, target = 0; point <= last; point++) {
      target = reach(to, target, from[point]);
      double excess = 0;
      for (int next = target + 1; next < to.length - 1 && to[next] < from[point + 1]; next++) {
        excess += (from[point + 1] - to[next]) / (from[point + 1] - from[point]);
      }
      table[point] = (target + excess) * implied.step();
    }
    double perStep = 1 / model.step();
    return (loss, _, _) -> {
      double position = Math.clamp(loss * perStep, 0, last);
      int point = Math.min(last - 1, (int) position);
      return table[point] + (position - point) * (table[point + 1] - table[point]);
    };
  }
}
