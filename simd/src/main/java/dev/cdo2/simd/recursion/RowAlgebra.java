package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The few operations on runs of rows from which a recursion's adjoint is made. All rows lie in one
 * column, by number.
 */
final class RowAlgebra implements AutoCloseable {
  /** A probability below this at every node is left out. */
  private static final double NEGLIGIBLE = 1e-13;

  final long capacity;
  final MemorySegment rows;
  private final Columns memory;
  private final Kernel blend = new Blend();
  private final Kernel accumulate = new Accumulate();
  private final Kernel dot = new Dot();
  private final Kernel zeros;

  /** The arguments of the kernel that is running, in elements. */
  private long target;

  private long source;
  private long second;
  private int stride;
  private double share;

  RowAlgebra(Columns memory, long capacity) {
    this.memory = memory;
    this.capacity = capacity;
    rows = memory.rows(capacity);
    zeros = new Fill(rows, 0);
  }

  void clear(int row, int count) {
    zeros.run(row * ROW, (row + count) * ROW);
  }

  void fill(int row, double value) {
    for (int node = 0; node < ROW; node++) {
      set(rows, (long) row * ROW + node, value);
    }
  }

  boolean isNegligible(int row) {
    for (int node = 0; node < ROW; node++) {
      if (get(rows, (long) row * ROW + node) > NEGLIGIBLE) {
        return false;
      }
    }
    return true;
  }

  /** to[n] = (1 - p) from[n] + p from[n + shift], for n up to last. */
  void blend(int to, int from, int shift, int p, int last) {
    run(blend, to, from, p, last, shift, 0);
  }

  /** to[n] += share weight from[n], for every n up to last that is a multiple of the stride. */
  void accumulate(int to, int from, int weight, double share, int last, int stride) {
    run(accumulate, to, from, weight, last, stride, share);
  }

  /** to += share times the sum of a[n] b[n], likewise. */
  void dot(int to, int a, int b, double share, int last, int stride) {
    run(dot, to, a, b, last, stride, share);
  }

  private void run(
      Kernel kernel, int to, int from, int other, int last, int rowsApart, double factor) {
    target = (long) to * ROW;
    source = (long) from * ROW;
    second = (long) other * ROW;
    stride = rowsApart * ROW;
    share = factor;
    kernel.run(0, (last + 1) * ROW);
  }

  private final class Blend extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector p0 = load(rows, second + lane);
        DoubleVector p1 = load(rows, second + lane + STEP);
        for (long i = (long) from + lane; i < to; i += (long) ROW * one) {
          DoubleVector was0 = load(rows, source + i);
          DoubleVector was1 = load(rows, source + i + STEP);
          store(rows, target + i, fma(p0, load(rows, source + i + stride).sub(was0), was0));
          store(
              rows,
              target + i + STEP,
              fma(p1, load(rows, source + i + stride + STEP).sub(was1), was1));
        }
      }
    }
  }

  private final class Accumulate extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector weight0 = load(rows, second + lane).mul(splat(share));
        DoubleVector weight1 = load(rows, second + lane + STEP).mul(splat(share));
        for (long i = (long) from + lane; i < to; i += stride) {
          store(rows, target + i, fma(weight0, load(rows, source + i), load(rows, target + i)));
          store(
              rows,
              target + i + STEP,
              fma(weight1, load(rows, source + i + STEP), load(rows, target + i + STEP)));
        }
      }
    }
  }

  private final class Dot extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = splat(0);
        for (long i = (long) from + lane; i < to; i += stride) {
          sum0 = fma(load(rows, source + i), load(rows, second + i), sum0);
          sum1 = fma(load(rows, source + i + STEP), load(rows, second + i + STEP), sum1);
        }
        store(rows, target + lane, fma(sum0, splat(share), load(rows, target + lane)));
        store(
            rows, target + lane + STEP, fma(sum1, splat(share), load(rows, target + lane + STEP)));
      }
    }
  }

  @Override
  public void close() {
    memory.close();
  }
}
