package dev.cdo2.simd.pools;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.math.Legendre;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/** Carries a range of a list of rows from the nodes of a cell to those of a panel inside it. */
public final class Interpolation extends Kernel {
  /** The barycentric weights of the Lobatto nodes. */
  private static final double[] BARYCENTRIC =
      IntStream.range(0, ROW)
          .mapToDouble(k -> 1 / Legendre.value(ROW - 1, Panel.unitNode(k)))
          .toArray();

  private final MemorySegment cells;
  private final MemorySegment out;
  private final MemorySegment target;

  /** Row k holds the Lagrange polynomial of the cell's node k at the panel's nodes. */
  private final MemorySegment basis;

  private final Kernel lagrange = new Lagrange();

  /** Where row 0 starts in the cells. */
  public int momentsAt;

  private final int[] rows;

  /** The same for a panel that is the whole cell. */
  final Kernel copy = new Copy();

  /** For every one of so many rows. */
  public Interpolation(Columns columns, MemorySegment cells, int count, MemorySegment out) {
    this(
        columns,
        cells,
        IntStream.range(0, count + 3).map(row -> Math.min(row, count - 1)).toArray(),
        out);
  }

  /** Rows are taken in fours, so the list needs three to spare. */
  Interpolation(Columns columns, MemorySegment cells, int[] rows, MemorySegment out) {
    this.rows = rows;
    this.cells = cells;
    this.out = out;
    target = columns.rows(1);
    basis = columns.rows(ROW);
  }

  /** Chooses the panel, on a scale on which the cell runs from -1 to 1. */
  public void place(double low, double high) {
    for (int node = 0; node < ROW; node++) {
      set(target, node, Panel.node(node, low, high));
    }
    lagrange.run(0, ROW);
  }

  /** Chooses any nodes inside the cell that runs from low to high. */
  void place(double[] nodes, double low, double high) {
    for (int node = 0; node < ROW; node++) {
      set(target, node, 2 * (nodes[node] - low) / (high - low) - 1);
    }
    lagrange.run(0, ROW);
  }

  /**
   * Turns the map that was placed into its adjoint, which carries rows from the panel's nodes to
   * the cell's.
   */
  void transpose() {
    for (int k = 1; k < ROW; k++) {
      for (int node = 0; node < k; node++) {
        double kept = get(basis, k * ROW + node);
        set(basis, k * ROW + node, get(basis, node * ROW + k));
        set(basis, node * ROW + k, kept);
      }
    }
  }

  @Override
  protected void pass(int from, int to) {
    for (int i = from; i < to; i += 4 * one) {
      long a = (long) rows[i] * ROW;
      long b = (long) rows[i + 1] * ROW;
      long c = (long) rows[i + 2] * ROW;
      long d = (long) rows[i + 3] * ROW;
      for (int lane = 0; lane < ROW; lane += 2 * step) {
        DoubleVector a0 = splat(0);
        DoubleVector a1 = a0;
        DoubleVector b0 = a0;
        DoubleVector b1 = a0;
        DoubleVector c0 = a0;
        DoubleVector c1 = a0;
        DoubleVector d0 = a0;
        DoubleVector d1 = a0;
        for (long at = momentsAt, node = lane;
            node < ROW * ROW;
            at += one, node += (long) ROW * one) {
          DoubleVector left = load(basis, node);
          DoubleVector right = load(basis, node + STEP);
          DoubleVector value = splat(get(cells, at + a));
          a0 = fma(value, left, a0);
          a1 = fma(value, right, a1);
          value = splat(get(cells, at + b));
          b0 = fma(value, left, b0);
          b1 = fma(value, right, b1);
          value = splat(get(cells, at + c));
          c0 = fma(value, left, c0);
          c1 = fma(value, right, c1);
          value = splat(get(cells, at + d));
          d0 = fma(value, left, d0);
          d1 = fma(value, right, d1);
        }
        store(out, a + lane, a0);
        store(out, a + lane + STEP, a1);
        store(out, b + lane, b0);
        store(out, b + lane + STEP, b1);
        store(out, c + lane, c0);
        store(out, c + lane + STEP, c1);
        store(out, d + lane, d0);
        store(out, d + lane + STEP, d1);
      }
    }
  }

  private final class Copy extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += one) {
        long at = (long) rows[i] * ROW;
        for (int lane = 0; lane < ROW; lane += STEP) {
          store(out, at + lane, load(cells, momentsAt + at + lane));
        }
      }
    }
  }

  /** The barycentric formula. A tiny offset makes it right where two nodes coincide. */
  private final class Lagrange extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector x = load(target, i);
        DoubleVector sum = splat(0);
        for (int k = 0; k < ROW; k++) {
          DoubleVector term =
              splat(BARYCENTRIC[k]).div(x.sub(splat(Panel.unitNode(k))).add(splat(1e-100)));
          store(basis, k * ROW + i, term);
          sum = sum.add(term);
        }
        DoubleVector norm = splat(1).div(sum);
        for (int k = 0; k < ROW; k++) {
          store(basis, k * ROW + i, load(basis, k * ROW + i).mul(norm));
        }
      }
    }
  }
}
