package dev.cdo2.simd.law;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.simd.names.OutcomeChances;
import dev.cdo2.simd.names.OutcomeKernels;
import dev.cdo2.simd.names.Taps;
import java.util.Arrays;

/**
 * Adds up names' {@link OutcomeChances outcomes} into the law of their sum, with a row for each
 * point. Its buffers grow to the most points that it has met.
 */
public final class OutcomeSums {
  private static final int NODES = Panel.NODES;

  /** An outcome takes up to four taps, and two more losses may be tried beside a name's. */
  public final Taps taps;

  /**
   * By node, of the last law on cells: the chance that no name adds anything, and {@link
   * NodeLaw#third} and {@link NodeLaw#fourth}.
   */
  public final double[] none = new double[NODES];

  public final double[] third = new double[NODES];
  public final double[] fourth = new double[NODES];

  private final OutcomeChances chances;
  private final OutcomeKernels math;
  private final double[] row = new double[NODES];
  private final double[] weights = new double[8];

  /** Of the block's names that have few outcomes, as {@link OutcomeKernels#addNames} takes them. */
  private final int[] shifts = new int[OutcomeChances.BLOCK * OutcomeKernels.FEW_OUTCOMES];

  private final int[] rowAt = new int[shifts.length];

  private double[] law = new double[0];
  private double[] next = new double[0];
  private double[] summed = new double[0];

  /** The points so far that hold anything. */
  private int reached;

  public OutcomeSums(OutcomeChances chances, OutcomeKernels math) {
    this.chances = chances;
    this.math = math;
    taps = new Taps(4 * chances.most + 9);
    reserve(512);
  }

  private void reserve(int points) {
    if (law.length < points * NODES) {
      law = new double[2 * points * NODES];
      next = new double[law.length];
    }
  }

  private void start(int points) {
    reserve(points);
    Arrays.fill(law, 0, NODES, 1);
    reached = 1;
  }

  private void addName(int points) {
    int after = Math.min(points, reached + taps.widest);
    math.convolve(taps, 1, law, 0, reached, next, 0, after);
    swap(after);
  }

  private void swap(int points) {
    double[] old = law;
    law = next;
    next = old;
    reached = points;
  }

  private double[] finish(int points) {
    Arrays.fill(law, reached * NODES, points * NODES, 0);
    return law;
  }

  /**
   * The law on so many points of a lattice that every outcome lies on. The names that also lie on
   * one with a wider stride are added first, on that, which is quicker.
   */
  public double[] onLattice(double unit, int stride, int points) {
    start(points);
    addOnLattice(unit, stride, true, (points - 1) / stride + 1);
    if (stride > 1) {
      Arrays.fill(next, 0, ((reached - 1) * stride + 1) * NODES, 0);
      for (int k = 0; k < reached; k++) {
        System.arraycopy(law, k * NODES, next, k * stride * NODES, NODES);
      }
      swap((reached - 1) * stride + 1);
      addOnLattice(unit, stride, false, points);
    }
    return finish(points);
  }

  /**
   * Writes a row of puts on that law for each of a range of strikes. The names on the stride and
   * the rest each get a short law of their own, and a put is read from the two.
   */
  public void puts(
      double unit, int stride, int points, double[] strikes, int from, int to, double[] out) {
    int wide = (points - 1) / stride + 1;
    start(points);
    addOnLattice(unit, stride, true, wide);
    sumUp(finish(wide), wide, unit * stride);
    start(points);
    if (stride > 1) {
      addOnLattice(unit, stride, false, points);
    }
    Arrays.fill(out, from * NODES, to * NODES, 0);
    for (int k = from; k < to; k++) {
      for (int point = 0; point < reached && point * unit < strikes[k]; point++) {
        double room = strikes[k] - point * unit;
        int below = 2 * NODES * Math.min(wide - 1, (int) (room / (unit * stride)));
        for (int node = 0; node < NODES; node++) {
          out[k * NODES + node] +=
              law[point * NODES + node]
                  * (room * summed[below + node] - summed[below + NODES + node]);
        }
      }
    }
  }

  /**
   * Writes two rows of {@link #summed} for each point: the chance of reaching no further, and the
   * loss within that.
   */
  private void sumUp(double[] chances, int points, double unit) {
    summed = summed.length < 2 * points * NODES ? new double[2 * law.length] : summed;
    for (int node = 0; node < NODES; node++) {
      summed[node] = chances[node];
      summed[NODES + node] = 0;
    }
    for (int point = 1, at = 2 * NODES; point < points; point++, at += 2 * NODES) {
      for (int node = 0; node < NODES; node++) {
        double chance = chances[point * NODES + node];
        summed[at + node] = summed[at - 2 * NODES + node] + chance;
        summed[at + NODES + node] = summed[at - NODES + node] + point * unit * chance;
      }
    }
  }

  private void addOnLattice(double unit, int stride, boolean wide, int points) {
    double perUnit = 1 / unit;
    double perPoint = wide ? perUnit / stride : perUnit;
    for (int from = 0; from < chances.count; from += OutcomeChances.BLOCK) {
      int few = 0;
      for (int i = 0, size = chances.load(from); i < size; i++) {
        int first = chances.firstOutcome[i];
        int end = chances.firstOutcome[i + 1];
        boolean onStride = true;
        for (int s = first; s < end; s++) {
          onStride &= (int) (chances.value[s] * perUnit + 0.5) % stride == 0;
        }
        if (onStride != wide || first == end) {
          continue;
        }
        if (end - first <= OutcomeKernels.FEW_OUTCOMES) {
          // An outcome that is repeated has no chance.
          for (int s = first; s < first + OutcomeKernels.FEW_OUTCOMES; s++, few++) {
            shifts[few] = shift(Math.min(s, end - 1), perPoint, points);
            rowAt[few] = chances.rowAt[Math.min(s, end - 1)];
          }
        } else {
          startTaps(i);
          for (int s = first; s < end; s++) {
            chances.chance(i, s, row);
            taps.add(shift(s, perPoint, points), 1, row);
          }
          addName(points);
        }
      }
      if (few > 0) {
        reached =
            math.addNames(
                few / OutcomeKernels.FEW_OUTCOMES,
                shifts,
                rowAt,
                chances.rows,
                law,
                reached,
                points);
      }
    }
  }

  private int shift(int step, double perPoint, int points) {
    return (int) Math.min(points, chances.value[step] * perPoint + 0.5);
  }

  private void startTaps(int i) {
    taps.start(chances.rows, chances.rowBefore(i, chances.firstOutcome[i + 1]));
  }

  /** The law on so many {@link Cells} of a size. */
  public double[] onCells(double unit, int points) {
    start(points);
    Arrays.fill(none, 1);
    Arrays.fill(third, 0);
    Arrays.fill(fourth, 0);
    for (int from = 0; from < chances.count; from += OutcomeChances.BLOCK) {
      for (int i = 0, size = chances.load(from); i < size; i++) {
        tapsOnCells(i, unit, points);
        addMissed(i, unit, points);
        addName(points);
      }
    }
    return finish(points);
  }

  /** Writes the {@link #taps} of one of the block's names. */
  public void tapsOnCells(int i, double unit, int points) {
    startTaps(i);
    for (int s = chances.firstOutcome[i]; s < chances.firstOutcome[i + 1]; s++) {
      chances.chance(i, s, row);
      int first = weigh(chances.value[s], unit, points, weights);
      for (int m = 0; m < 4; m++) {
        taps.add(first + m, weights[m], row);
      }
    }
  }

  /**
   * Writes the {@linkplain Cells#weigh weights} of a loss among so many cells, and returns its
   * first cell.
   */
  public static int weigh(double loss, double unit, int points, double[] out) {
    double inCells = Math.min(loss / unit, points + 2);
    Cells.weigh(inCells - Cells.first(inCells), out);
    return Cells.first(inCells);
  }

  private void addMissed(int i, double unit, int points) {
    int last = chances.firstOutcome[i + 1];
    for (; last > chances.firstOutcome[i] && chances.value[last - 1] == 0; last--) {}
    for (int node = 0, at = chances.rowBefore(i, last); node < NODES; node++) {
      none[node] = none[node] * (1 - chances.rows[at + node]) + 1e-100;
    }
    for (int s = chances.firstOutcome[i]; s < last; s++) {
      double inCells = chances.value[s] / unit;
      double missed = inCells > points + 1 ? 0 : Cells.missed(inCells - Cells.first(inCells));
      double[] sums = inCells < 1 ? third : fourth;
      chances.chance(i, s, row);
      for (int node = 0; node < NODES; node++) {
        sums[node] += missed * row[node];
      }
    }
  }
}
