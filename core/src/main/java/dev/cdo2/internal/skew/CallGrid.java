package dev.cdo2.internal.skew;

import java.util.Arrays;

/** Sums up a law as its calls on an even grid from 0, without allocating. */
final class CallGrid {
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
