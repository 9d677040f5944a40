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
import dev.cdo2.internal.spi.Panel;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/** Carries a range of rows from the nodes of a cell to those of a panel inside it. */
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

  /** Rows are taken in twos, so both columns need one to spare. */
  public Interpolation(Columns columns, MemorySegment cells, MemorySegment out) {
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
    for (int lane = 0; lane < ROW; lane += 2 * STEP) {
      for (int row = from; row < to; row += 2 * one) {
        DoubleVector upper0 = splat(0);
        DoubleVector upper1 = splat(0);
        DoubleVector lower0 = splat(0);
        DoubleVector lower1 = splat(0);
        long at = momentsAt + (long) row * ROW;
        for (int k = 0; k < ROW; k += one) {
          DoubleVector basis0 = load(basis, (long) k * ROW + lane);
          DoubleVector basis1 = load(basis, (long) k * ROW + lane + STEP);
          DoubleVector upper = splat(get(cells, at + k));
          DoubleVector lower = splat(get(cells, at + k + ROW));
          upper0 = fma(upper, basis0, upper0);
          upper1 = fma(upper, basis1, upper1);
          lower0 = fma(lower, basis0, lower0);
          lower1 = fma(lower, basis1, lower1);
        }
        store(out, row * ROW + lane, upper0);
        store(out, row * ROW + lane + STEP, upper1);
        store(out, (row + 1) * ROW + lane, lower0);
        store(out, (row + 1) * ROW + lane + STEP, lower1);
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
