package dev.cdo2.internal.skew;

import java.util.Arrays;

/** Sums up a law as its calls on an even grid from 0, without allocating. */
final class CallGrid {
  /** That of a right-angled triangle. */
  private static final double MOST_SKEWNESS = 0.4 * Math.sqrt(2);

  double step = 1;

  /** By point: the chance of a certain loss there, and what is added to the call there besides. */
  private final double[] atoms;

  final double[] extra;
  private int cells;

  CallGrid(int mostCells) {
    atoms = new double[mostCells + 2];
    extra = new double[mostCells + 2];
  }

  /** Starts an empty law on the grid of another. */
  void start(LossLaw like) {
    step = like.step();
    cells = like.probability().length - 1;
    Arrays.fill(atoms, 0);
    Arrays.fill(extra, 0);
  }

  /** The last point at or below a loss, within the grid. */
  int pointBelow(double loss) {
    return (int) Math.clamp(loss / step, 0, cells);
  }

  /** A loss between two points is split between them, which keeps every call on the grid. */
  void addAtom(double loss, double chance) {
    double position = Math.clamp(loss / step, 0, cells);
    int below = (int) position;
    atoms[below] += chance * (below + 1 - position);
    atoms[below + 1] += chance * (position - below);
  }

  /** Adds a triangular law with a mean, a deviation, and a skewness as near as it can have. */
  void addTriangle(double mean, double deviation, double skewness, double chance) {
    addAtom(mean, chance);
    if (deviation < step / 4) {
      return;
    }
    double angle = Math.acos(Math.clamp(skewness / MOST_SKEWNESS, -0.99, 0.99)) / 3;
    double high = Math.sqrt(8) * deviation * Math.cos(angle);
    double low = Math.sqrt(8) * deviation * Math.cos(angle + 2 * Math.PI / 3);
    double peak = -high - low;
    double ofHigh = chance / (3 * (high - low) * (high - peak));
    double ofPeak = chance / (3 * (peak - low) * (peak - high));
    for (int point = pointBelow(mean + low) + 1,
            last = Math.min(cells - 1, pointBelow(mean + high));
        point <= last;
        point++) {
      double strike = point * step - mean;
      double toHigh = high - strike;
      double toPeak = peak > strike ? peak - strike : 0;
      extra[point] +=
          ofHigh * toHigh * toHigh * toHigh
              + ofPeak * toPeak * toPeak * toPeak
              + (strike < 0 ? chance * strike : 0);
    }
  }

  /** Ends the sum, and writes it. */
  void finish(LossLaw out) {
    double beyond = 0;
    for (int point = cells; point >= 0; point--) {
      double chance = atoms[point];
      atoms[point] = beyond * step + extra[point] - extra[point + 1];
      beyond += chance;
    }
    out.setTranches(atoms);
  }
}
