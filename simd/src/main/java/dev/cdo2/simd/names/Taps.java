package dev.cdo2.simd.names;

import dev.cdo2.internal.math.Panel;
import java.util.Arrays;

/**
 * The moves that one name can give a law on even points: each a shift, with its chance at every
 * node. The first is no move.
 */
public final class Taps {
  private static final int NODES = Panel.NODES;

  /** A new shift is looked for among so many before it, for steps come in order of size. */
  private static final int NEAR = 8;

  public final int[] shifts;

  /** A row for each tap. */
  public final double[] weights;

  public int count;

  /** The largest shift. */
  public int widest;

  public Taps(int most) {
    shifts = new int[most];
    weights = new double[most * NODES];
  }

  /** Starts with the chance of no move, which is 1 less a row at an offset. */
  public void start(double[] moves, int at) {
    count = 1;
    widest = 0;
    for (int node = 0; node < NODES; node++) {
      weights[node] = 1 - moves[at + node];
    }
  }

  /** Adds a multiple of a row to the chance of a shift, and returns its tap. */
  public int add(int shift, double multiple, double[] row) {
    int tap = count - 1;
    while (tap > 0 && tap >= count - NEAR && shifts[tap] != shift) {
      tap--;
    }
    tap = shift == 0 ? 0 : tap;
    if (shifts[tap] != shift) {
      tap = count++;
      shifts[tap] = shift;
      widest = Math.max(widest, shift);
      Arrays.fill(weights, tap * NODES, count * NODES, 0);
    }
    for (int node = 0, at = tap * NODES; node < NODES; node++) {
      weights[at + node] += multiple * row[node];
    }
    return tap;
  }
}
