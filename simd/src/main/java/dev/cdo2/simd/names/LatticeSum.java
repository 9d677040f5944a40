package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPECIES;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import jdk.incubator.vector.DoubleVector;

/**
 * {@link OutcomeKernels#addNames} on aligned rows. Each name is one pass from the top down, so no
 * second law is needed.
 */
final class LatticeSum extends Kernel {
  private static final int STEPS = OutcomeKernels.FEW_OUTCOMES;

  private final Columns columns;
  private final Kernel neighbours = new Neighbours();
  private final Kernel clear = new Clear();

  /**
   * Rows of zeros come first, for a shift to reach down into. It grows to the most that it has met.
   */
  private MemorySegment law;

  private double[] chances = {};
  private int[] shifts = {};
  private int[] rowAt = {};
  private int first;

  LatticeSum(Columns columns) {
    this.columns = columns;
    law = columns.rows(1);
  }

  int add(
      int count, int[] byStep, int[] at, double[] rows, double[] values, int reached, int points) {
    int zero = 0;
    for (int s = 0; s < count * STEPS; s++) {
      zero = Math.max(zero, byStep[s] * ROW);
    }
    long bytes = 8L * (zero + points * ROW);
    if (law.byteSize() < bytes) {
      law = columns.elements(Math.max(512L * ROW, bytes / 4));
    }
    chances = rows;
    shifts = byStep;
    rowAt = at;
    clear.run(0, zero);
    MemorySegment.copy(values, 0, law, ValueLayout.JAVA_DOUBLE, 8L * zero, reached * ROW);
    clear.run(zero + reached * ROW, zero + points * ROW);
    int top = reached;
    for (first = 0; first < count * STEPS; first += STEPS) {
      top =
          Math.min(
              points,
              top + Math.max(shifts[first], Math.max(shifts[first + 1], shifts[first + 2])));
      (shifts[first] == 3 && shifts[first + 1] == 2 && shifts[first + 2] == 1 ? neighbours : this)
          .run(zero, zero + top * ROW);
    }
    MemorySegment.copy(law, ValueLayout.JAVA_DOUBLE, 8L * zero, values, 0, top * ROW);
    return top;
  }

  @Override
  protected void pass(int from, int to) {
    MemorySegment rows = law;
    int down1 = shifts[first] * ROW;
    int down2 = shifts[first + 1] * ROW;
    int down3 = shifts[first + 2] * ROW;
    for (int lane = 0; lane < ROW; lane += step) {
      DoubleVector w1 = DoubleVector.fromArray(SPECIES, chances, rowAt[first] + lane);
      DoubleVector two = DoubleVector.fromArray(SPECIES, chances, rowAt[first + 1] + lane);
      DoubleVector all = DoubleVector.fromArray(SPECIES, chances, rowAt[first + 2] + lane);
      DoubleVector w0 = splat(1).sub(all);
      DoubleVector w2 = two.sub(w1);
      DoubleVector w3 = all.sub(two);
      DoubleVector floor = splat(OutcomeKernels.FLOOR);
      for (long i = (long) to - ROW + lane, stride = (long) ROW * one; i >= from; i -= stride) {
        DoubleVector sum = fma(load(rows, i), w0, floor);
        sum = fma(load(rows, i - down1), w1, sum);
        sum = fma(load(rows, i - down2), w2, sum);
        store(rows, i, fma(load(rows, i - down3), w3, sum));
      }
    }
  }

  /**
   * The same pass where the outcomes are the next three points, as evenly spaced recoveries give.
   * Each point is then loaded once.
   */
  private final class Neighbours extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment rows = law;
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector w3 = DoubleVector.fromArray(SPECIES, chances, rowAt[first] + lane);
        DoubleVector two = DoubleVector.fromArray(SPECIES, chances, rowAt[first + 1] + lane);
        DoubleVector all = DoubleVector.fromArray(SPECIES, chances, rowAt[first + 2] + lane);
        DoubleVector w0 = splat(1).sub(all);
        DoubleVector w2 = two.sub(w3);
        DoubleVector w1 = all.sub(two);
        DoubleVector floor = splat(OutcomeKernels.FLOOR);
        DoubleVector next = floor;
        DoubleVector second = floor;
        DoubleVector third = floor;
        for (long i = (long) from + lane, stride = (long) ROW * one; i < to; i += stride) {
          DoubleVector point = load(rows, i);
          store(rows, i, fma(point, w0, next));
          next = fma(point, w1, second);
          second = fma(point, w2, third);
          third = fma(point, w3, floor);
        }
      }
    }
  }

  private final class Clear extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        store(law, i, splat(0));
      }
    }
  }
}
