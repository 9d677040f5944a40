package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The laws of the count of defaults among four names at a time, which the recursion adds in one
 * pass.
 */
final class Quartets {
  static final int NAMES = 4;

  /** For each quartet, a row for each count from 0 to 4. */
  final MemorySegment laws;

  /**
   * For each quartet and one before the first, and each two vectors of a row: the most defaults so
   * far that are not negligible.
   */
  final int[] most;

  /** Where the names' rows start, in fours. */
  final int[] members;

  private final MemorySegment probabilities;
  private final MemorySegment meanBefore;
  private final CountBound bound;
  private final Kernel products = new Products();
  private final Kernel bounds = new Bounds();
  private double scaleBefore;

  Quartets(
      Columns columns,
      MemorySegment probabilities,
      int names,
      MemorySegment meanBefore,
      CountBound bound) {
    this.bound = bound;
    this.probabilities = probabilities;
    this.meanBefore = meanBefore;
    int count = Math.ceilDiv(names, NAMES);
    members = new int[NAMES * names];
    laws = columns.rows((NAMES + 1L) * count);
    most = new int[(count + 1) * ROW / (2 * STEP)];
  }

  /**
   * For a range of the members, which join a count whose mean is the first row given at the start,
   * times a scale.
   */
  void run(int from, int to, double scale) {
    scaleBefore = scale;
    products.run(from, to);
    bounds.run(from, to + NAMES);
  }

  private final class Products extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += NAMES * one) {
        for (long lane = 0, at = (i - from) / NAMES * (NAMES + 1L) * ROW;
            lane < ROW;
            lane += step, at += step) {
          DoubleVector p = load(probabilities, members[i] + lane);
          DoubleVector q = load(probabilities, members[i + 1] + lane);
          DoubleVector a2 = p.mul(q);
          DoubleVector a1 = p.add(q).sub(a2.add(a2));
          DoubleVector a0 = splat(1).sub(p).mul(splat(1).sub(q));
          p = load(probabilities, members[i + 2] + lane);
          q = load(probabilities, members[i + 3] + lane);
          DoubleVector b2 = p.mul(q);
          DoubleVector b1 = p.add(q).sub(b2.add(b2));
          DoubleVector b0 = splat(1).sub(p).mul(splat(1).sub(q));
          store(laws, at, a0.mul(b0));
          store(laws, at + ROW, fma(a0, b1, a1.mul(b0)));
          store(laws, at + 2L * ROW, fma(a0, b2, fma(a1, b1, a2.mul(b0))));
          store(laws, at + 3L * ROW, fma(a1, b2, a2.mul(b1)));
          store(laws, at + 4L * ROW, a2.mul(b2));
        }
      }
    }
  }

  private final class Bounds extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * step) {
        DoubleVector mean0 = load(meanBefore, lane).mul(splat(scaleBefore));
        DoubleVector mean1 = load(meanBefore, (long) lane + STEP).mul(splat(scaleBefore));
        for (int i = from, at = lane / (2 * STEP); i < to; at += ROW / (2 * STEP)) {
          most[at] = bound.fromHighWord(Lanes.highestWord(max(mean0, mean1)));
          for (int end = i + NAMES; i < end; i++) {
            long row = (long) members[Math.min(i, members.length - 1)] + lane;
            mean0 = load(probabilities, row).add(mean0);
            mean1 = load(probabilities, row + STEP).add(mean1);
          }
        }
      }
    }
  }
}
