package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * A pool's law on {@link Cells}, for one vector of nodes at a time.
 *
 * <p>A name's loss differs from node to node, so its four cells do too. A wide sweep spreads each
 * cell over six, with weights that differ by lane, and so serves every lane whose first cell is
 * within two of the lowest. That is all of them unless the cells are very fine; the others then
 * take further sweeps. A name that loses less than two cells at every node takes a narrow sweep,
 * which is twice as quick.
 */
final class CellLattice {
  /**
   * The names whose weights are worked out at once, and the vectors of each: p, p times each cell's
   * weight, the first cell, and how far past that the loss lies.
   */
  private static final int NAMES = 32;

  private static final int WEIGHTS = 7;

  /**
   * How far a lane's first cell may lie past the sweep's; and the vectors of zeros that a sweep may
   * read below cell 0.
   */
  private static final int SLACK = 2;

  private static final int BELOW = 6;

  /** Added to a small number, it rounds it to a whole one, which is then the low word. */
  private static final double ROUNDER = 0x1p52;

  /** Stands in for a chance of 0, so that no number is ever subnormal, which is slow. */
  static final double FLOOR = 1e-100;

  private final NameProbabilities names;
  private final PoolLattice lattice;
  private final int[] members;

  /** A vector for each cell. */
  private final MemorySegment law;

  private final MemorySegment weights;

  /**
   * For the vector in hand: 1 where a law is wanted, and otherwise 0; and the chance of no default
   * so far, with the two sums of what the cells miss after it.
   */
  private final MemorySegment wanted;

  private final MemorySegment none;

  /**
   * For the names in hand: the lowest and the highest first cell among the lanes that are wanted.
   */
  private final int[] lowest = new int[NAMES];

  private final int[] highest = new int[NAMES];

  /**
   * The sweeps to make: where each name's weights start, and for a wide one its first cell and the
   * vectors of its seven weights.
   */
  private final int[] narrowAt = new int[NAMES];

  private final int[] wideAt = new int[NAMES * STEP];
  private final int[] wideFirst = new int[wideAt.length];
  private final MemorySegment spread;
  private final Kernel weighing = new Weights();
  private final Kernel missed = new Missed();
  private final Kernel ranges = new Ranges();
  private final Kernel narrow = new Narrow();
  private final Kernel spreading = new Spreading();
  private final Kernel wide = new Wide();
  private final Kernel zeros;
  private int count;
  private int firstNode;
  private int cells;
  private double perUnit;

  /** A loss of this many cells is past them all, at every node. */
  private double furthest;

  CellLattice(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.names = names;
    this.lattice = lattice;
    members = new int[lattice.order.length];
    law = columns.elements((long) (BELOW + Cells.MOST) * STEP + ROW);
    weights = columns.elements((long) NAMES * WEIGHTS * STEP);
    spread = columns.elements(7L * wideAt.length * STEP);
    wanted = columns.rows(1);
    none = columns.rows(3);
    zeros = new Fill(law, 0);
  }

  void refresh() {
    count = lattice.live(false, members);
  }

  /** Builds the laws of the vector that starts at a node. */
  void run(Cells plan, int from) {
    firstNode = from;
    perUnit = 1 / plan.unit;
    furthest = plan.most() + 1.0;
    for (int i = 0; i < NAMES; i++) {
      narrowAt[i] = i * WEIGHTS * STEP;
    }
    cells = 0;
    for (int lane = 0; lane < STEP; lane++) {
      set(wanted, lane, plan.count[from + lane] == 0 ? 0 : 1);
      cells = Math.max(cells, plan.count[from + lane]);
    }

    zeros.run(0, Lanes.padded((BELOW + cells) * STEP));
    for (int lane = 0; lane < STEP; lane++) {
      set(law, (long) BELOW * STEP + lane, 1);
      set(none, lane, 1);
      set(none, (long) ROW + lane, 0);
      set(none, 2L * ROW + lane, 0);
    }
    for (int first = 0; first < count; first += NAMES) {
      int end = Math.min(count, first + NAMES);
      weighing.run(first, end);
      missed.run(0, end - first);
      if (lattice.largest * perUnit < 2) {
        narrow.run(0, end - first);
      } else {
        ranges.run(0, end - first);
        sweep(end - first);
      }
    }
  }

  private void sweep(int size) {
    int narrows = 0;
    int wides = 0;
    for (int i = 0; i < size; i++) {
      int at = i * WEIGHTS * STEP;
      if (highest[i] == 0) {
        narrowAt[narrows++] = at;
        continue;
      }
      for (int first = lowest[i];
          first <= highest[i];
          first = highest[i] <= first + SLACK ? Integer.MAX_VALUE : firstAfter(at, first + SLACK)) {
        wideAt[wides] = at;
        wideFirst[wides++] = first;
      }
    }
    narrow.run(0, narrows);
    // Its loop is short, so it would stay uncompiled on a deal that seldom needs it.
    spreading.run(0, Math.max(1, wides));
    wide.run(0, wides);
  }

  /** The lowest first cell of a name that lies past one. */
  private int firstAfter(int at, int done) {
    int least = Integer.MAX_VALUE;
    for (int lane = 0; lane < STEP; lane++) {
      int first = (int) (get(weights, at + 5L * STEP + lane) - ROUNDER);
      least = first > done ? Math.min(least, first) : least;
    }
    return least;
  }

  /** Writes the law of one node of the last run. */
  void write(int node, Cells plan, NodeLaw out) {
    long at = (long) BELOW * STEP + node - firstNode;
    for (int k = 0; k < plan.count[node]; k++, at += STEP) {
      out.cells[NodeLaw.ZERO + k] = get(law, at);
    }
    out.third = get(none, (long) ROW + node - firstNode);
    out.fourth = get(none, 2L * ROW + node - firstNode);
    out.finish(plan.unit, plan.count[node], get(none, node - firstNode));
  }

  /**
   * {@link Cells#weigh} across the lanes, for a range of the members. A lane that is not wanted
   * loses nothing.
   */
  private final class Weights extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double[] severity = lattice.model.severity;
      DoubleVector scale = load(wanted, 0).mul(splat(perUnit));

      for (int i = from; i < to; i += one) {
        int name = members[i];
        long at = (long) (i - from) * WEIGHTS * STEP;
        DoubleVector p = load(names.rows, (long) names.rowAt[name] + firstNode);
        DoubleVector loss =
            min(
                load(names.lossFactors, (long) (names.rowAt[name] & names.lossMask) + firstNode)
                    .mul(splat(severity[name]))
                    .mul(scale),
                splat(furthest));
        DoubleVector rounded = max(loss.sub(splat(1.5)), splat(0)).add(splat(ROUNDER));
        store(weights, at + 5L * STEP, rounded);
        DoubleVector y = loss.sub(rounded.sub(splat(ROUNDER)));
        DoubleVector linear = p.mul(y);
        DoubleVector second = linear.mul(fma(y, splat(0.5), splat(-0.5)));
        DoubleVector third = min(second.mul(fma(y, splat(1.0 / 3), splat(-2.0 / 3))), splat(0));
        DoubleVector next = fma(third, splat(-3), second);
        store(weights, at, p);
        store(weights, at + STEP, p.sub(linear).add(second.sub(third)));
        store(weights, at + 2L * STEP, linear.sub(second).sub(next));
        store(weights, at + 3L * STEP, next);
        store(weights, at + 4L * STEP, third);
        store(weights, at + 6L * STEP, y);
      }
    }
  }

  /**
   * Adds a range of the names in hand to the chance of no default, and to the sums of {@link
   * Cells#missed}.
   */
  private final class Missed extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector alive = load(none, 0);
      DoubleVector thirds = load(none, ROW);
      DoubleVector fourths = load(none, 2L * ROW);
      for (long at = (long) from * WEIGHTS * STEP;
          at < (long) to * WEIGHTS * STEP;
          at += (long) WEIGHTS * step) {
        DoubleVector p = load(weights, at);
        DoubleVector kept = load(weights, at + 4L * STEP);
        DoubleVector y = load(weights, at + 6L * STEP);
        alive = fma(alive, splat(1).sub(p), splat(FLOOR));
        thirds =
            p.mul(y)
                .mul(fma(y, y.sub(splat(3)), splat(2)))
                .mul(splat(1.0 / 6))
                .sub(kept)
                .add(thirds);
        fourths = fma(kept, fma(y, splat(0.25), splat(-0.75)), fourths);
      }
      store(none, 0, alive);
      store(none, ROW, thirds);
      store(none, 2L * ROW, fourths);
    }
  }

  /**
   * Finds {@link #lowest} and {@link #highest} for a range of the names in hand. The high word of a
   * rounded number is far above either.
   */
  private final class Ranges extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector beyond = splat(1).sub(load(wanted, 0)).mul(splat(2.0 * Cells.MOST));
      for (int i = from; i < to; i += one) {
        DoubleVector rounded = load(weights, ((long) i * WEIGHTS + 5) * STEP);
        lowest[i] = rounded.add(beyond).reinterpretAsInts().reduceLanes(VectorOperators.MIN);
        highest[i] =
            Cells.MOST
                - splat(Cells.MOST + 2 * ROUNDER)
                    .sub(rounded)
                    .reinterpretAsInts()
                    .reduceLanes(VectorOperators.MIN);
      }
    }
  }

  /** Makes a range of the narrow sweeps, in place and upwards. */
  private final class Narrow extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment cell = law;
      long end = (long) (BELOW + cells) * STEP;
      for (int i = from; i < to; i += one) {
        long own = narrowAt[i];
        DoubleVector w0 = load(weights, own + STEP).add(splat(1).sub(load(weights, own)));
        DoubleVector w1 = load(weights, own + 2L * STEP);
        DoubleVector w2 = load(weights, own + 3L * STEP);
        DoubleVector w3 = load(weights, own + 4L * STEP);
        // What the cells so far add to the next three.
        DoubleVector x1 = splat(0);
        DoubleVector x2 = x1;
        DoubleVector x3 = x1;
        for (long at = (long) BELOW * STEP; at < end; at += 2L * step) {
          DoubleVector x = load(cell, at);
          DoubleVector y = load(cell, at + STEP);
          store(cell, at, fma(w0, x, x1));
          store(cell, at + STEP, fma(w0, y, fma(w1, x, x2)));
          x1 = fma(w1, y, fma(w2, x, x3));
          x2 = fma(w2, y, fma(w3, x, splat(FLOOR)));
          x3 = w3.mul(y);
        }
      }
    }
  }

  /**
   * Places the weights of a range of the wide sweeps: the chance of no move, and of a move to each
   * of six cells.
   */
  private final class Spreading extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += one) {
        long own = wideAt[i];
        long at = 7L * i * STEP;
        DoubleVector offset = load(weights, own + 5L * STEP).sub(splat(ROUNDER + wideFirst[i]));
        DoubleVector at0 = splat(0).blend(splat(1), offset.compare(VectorOperators.EQ, splat(0)));
        DoubleVector at1 = splat(0).blend(splat(1), offset.compare(VectorOperators.EQ, splat(1)));
        DoubleVector at2 = splat(0).blend(splat(1), offset.compare(VectorOperators.EQ, splat(2)));
        DoubleVector a = load(weights, own + STEP);
        DoubleVector b = load(weights, own + 2L * STEP);
        DoubleVector c = load(weights, own + 3L * STEP);
        DoubleVector d = load(weights, own + 4L * STEP);
        store(spread, at, splat(1).sub(load(weights, own).mul(at0.add(at1).add(at2))));
        store(spread, at + STEP, at0.mul(a));
        store(spread, at + 2L * STEP, fma(at0, b, at1.mul(a)));
        store(spread, at + 3L * STEP, fma(at0, c, fma(at1, b, at2.mul(a))));
        store(spread, at + 4L * STEP, fma(at0, d, fma(at1, c, at2.mul(b))));
        store(spread, at + 5L * STEP, fma(at1, d, at2.mul(c)));
        store(spread, at + 6L * STEP, at2.mul(d));
      }
    }
  }

  /** Makes a range of the wide sweeps, in place and downwards. */
  private final class Wide extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment cell = law;
      long zero = (long) BELOW * STEP;
      for (int i = from; i < to; i += one) {
        long own = 7L * i * STEP;
        DoubleVector alive = load(spread, own);
        DoubleVector w0 = load(spread, own + STEP);
        DoubleVector w1 = load(spread, own + 2L * STEP);
        DoubleVector w2 = load(spread, own + 3L * STEP);
        DoubleVector w3 = load(spread, own + 4L * STEP);
        DoubleVector w4 = load(spread, own + 5L * STEP);
        DoubleVector w5 = load(spread, own + 6L * STEP);
        long at = zero + (cells - 1L) * STEP;
        long below = Math.max(at - (long) wideFirst[i] * STEP, zero - STEP);
        DoubleVector v0 = load(cell, below);
        DoubleVector v1 = load(cell, below - STEP);
        DoubleVector v2 = load(cell, below - 2L * STEP);
        DoubleVector v3 = load(cell, below - 3L * STEP);
        DoubleVector v4 = load(cell, below - 4L * STEP);
        for (below -= 5L * STEP; at >= zero; at -= step) {
          DoubleVector v5 = load(cell, below);
          DoubleVector near = fma(w1, v1, fma(w0, v0, fma(alive, load(cell, at), splat(FLOOR))));
          store(cell, at, fma(w5, v5, fma(w4, v4, fma(w3, v3, fma(w2, v2, near)))));
          v0 = v1;
          v1 = v2;
          v2 = v3;
          v3 = v4;
          v4 = v5;
          below -= below > 0 ? step : 0;
        }
      }
    }
  }
}
