package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.LossUnit;
import dev.cdo2.internal.model.FactorModel;

/**
 * For puts on names that each have one loss. The class that fits the others worst is kept apart.
 */
final class PutLattice extends PoolLattice {
  /** When Poisson losses share no usable unit, the points for each mean loss, and the fewest. */
  private static final int POINTS_PER_LOSS = 48;

  private static final int FEWEST_POINTS = 1024;

  /**
   * Cells cost about as much as this many multiply-adds of a row, and this many more for each name.
   */
  private static final double CELLS_COST = 20_000;

  private static final double CELLS_COST_A_NAME = 400;

  /** For each class, the common unit of its loss and of those after it. */
  private final double[] unitFrom;

  PutLattice(FactorModel model, double[] strikes, boolean coarse, boolean poisson) {
    super(model, strikes, coarse, poisson, 4);
    unitFrom = new double[order.length + 1];
  }

  @Override
  void plan() {
    double highest = highestStrike();
    apart = classes > 0;
    chooseLast(highest);
    double others = classes < 2 ? 0 : greatest - greatestLoss(classes - 1);
    fit(Math.min(highest, others));
    if (poisson) {
      splitUnlessOnLattice(highest, others);
    } else if (!onLattice || (coarse && isSlow())) {
      keepLargestApart();
    }
  }

  /** Each class after the first spreads every point over its likely counts. */
  private boolean isSlow() {
    double counts = 1 + Math.min(8, (double) order.length / Math.max(1, classes));
    return (classes - 2.0) * lastPoint * counts > CELLS_COST + CELLS_COST_A_NAME * order.length;
  }

  /**
   * A Poisson count has no names to put on cells, so its losses are split between two points, which
   * keeps their mean.
   */
  private void splitUnlessOnLattice(double highest, double others) {
    if (!onLattice) {
      // Splitting can carry each class one point beyond its true greatest loss.
      int room = highest > others ? classes : 1;
      double span = Math.min(highest, others);
      int points =
          (int)
              Math.min(
                  capacity - 2.0 - room,
                  Math.max(FEWEST_POINTS, POINTS_PER_LOSS * span * order.length / greatest));
      unit = span / points;
      lastPoint = points + room;
      onLattice = true;
    }
  }

  private void keepLargestApart() {
    int best = 0;
    for (int c = 1; c < classes; c++) {
      best = classTo[c] - classFrom[c] > classTo[best] - classFrom[best] ? c : best;
    }
    onLattice = false;
    keepApart(classFrom[best], classTo[best]);
  }

  /**
   * Moves to the end the largest class without which the others fit the lattice, or else the
   * largest, and finds their unit.
   */
  private void chooseLast(double highest) {
    unitFrom[classes] = 0;
    for (int c = classes - 1; c >= 0; c--) {
      unitFrom[c] = LossUnit.common(unitFrom[c + 1], loss(c));
    }
    int last = 0;
    long best = 0;
    double before = 0;
    for (int c = 0; c < classes; c++) {
      double others = LossUnit.common(before, unitFrom[c + 1]);
      boolean fits = Math.min(highest, greatest - greatestLoss(c)) < others * (capacity - 2);
      long merit = classTo[c] - classFrom[c] + (fits ? order.length : 0L);
      if (merit > best) {
        best = merit;
        last = c;
        unit = others;
      }
      before = LossUnit.common(before, loss(c));
    }
    swap(classFrom, last, Math.max(0, classes - 1));
    swap(classTo, last, Math.max(0, classes - 1));
  }

  private static void swap(int[] array, int i, int j) {
    int kept = array[i];
    array[i] = array[j];
    array[j] = kept;
  }
}
