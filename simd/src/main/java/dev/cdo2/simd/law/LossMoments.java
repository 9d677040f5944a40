package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.Clusters;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import jdk.incubator.vector.DoubleVector;

/**
 * Sums over a pool's names on a row of nodes: the moments of its loss, and how alike the losses
 * are.
 */
final class LossMoments {
  private final NameProbabilities names;
  private final PoolLattice lattice;
  private final int[] live;

  /**
   * By run of live names that share a row: that row, and the sums of their severities and of the
   * squares.
   */
  private final int[] runRow;

  private final double[] runSeverity;
  private final double[] runSquares;
  private int runs;

  /** Rows: the mean, the variance, and the spacing and the blur of the {@link Clusters}. */
  private final MemorySegment sums;

  private final Kernel moments = new Moments();
  private final Kernel counts = new Counts();
  private final Kernel blur = new Blur();
  private int count;
  private int firstLane;
  private int endLane;

  LossMoments(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.names = names;
    this.lattice = lattice;
    live = new int[lattice.order.length];
    runRow = new int[live.length];
    runSeverity = new double[live.length];
    runSquares = new double[live.length];
    sums = columns.rows(4);
  }

  void refresh() {
    count = lattice.live(true, live);
    runs = 0;
    for (int i = 0; i < count; i++) {
      if (runs == 0 || runRow[runs - 1] != names.rowAt[live[i]]) {
        runRow[runs] = names.rowAt[live[i]];
        runSeverity[runs] = 0;
        runSquares[runs++] = 0;
      }
      double severity = lattice.model.severity[live[i]];
      runSeverity[runs - 1] += severity;
      runSquares[runs - 1] += severity * severity;
    }
  }

  void write(double[] mean, double[] variance) {
    moments.runOn(0, runs);
    read(0, mean);
    read(1, variance);
  }

  void write(Clusters out) {
    firstLane = out.from / STEP * STEP;
    endLane = out.to;
    counts.runOn(0, count);
    blur.runOn(0, count);
    read(2, out.spacing);
    read(3, out.blur);
  }

  private void read(int row, double[] out) {
    MemorySegment.copy(sums, ValueLayout.JAVA_DOUBLE, 8L * row * ROW, out, 0, ROW);
  }

  /** Over a range of the runs. The others are over the live names. */
  private final class Moments extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (long lane = 0; lane < ROW; lane += 2L * step) {
        DoubleVector mean0 = splat(0);
        DoubleVector mean1 = mean0;
        DoubleVector variance0 = mean0;
        DoubleVector variance1 = mean0;
        for (int i = from; i < to; i += one) {
          long chance = runRow[i] + lane;
          long factor = (runRow[i] & names.lossMask) + lane;
          DoubleVector size = splat(runSeverity[i]);
          DoubleVector squares = splat(runSquares[i]);
          DoubleVector w0 = load(names.lossFactors, factor);
          DoubleVector w1 = load(names.lossFactors, factor + STEP);
          DoubleVector expected0 = load(names.rows, chance).mul(w0);
          DoubleVector expected1 = load(names.rows, chance + STEP).mul(w1);
          mean0 = fma(expected0, size, mean0);
          mean1 = fma(expected1, size, mean1);
          variance0 = fma(expected0.mul(w0.sub(expected0)), squares, variance0);
          variance1 = fma(expected1.mul(w1.sub(expected1)), squares, variance1);
        }
        store(sums, lane, mean0);
        store(sums, lane + STEP, mean1);
        store(sums, ROW + lane, variance0);
        store(sums, ROW + lane + STEP, variance1);
      }
    }
  }

  private final class Counts extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double[] severity = lattice.model.severity;
      for (long lane = firstLane; lane < endLane; lane += step) {
        DoubleVector doubt = splat(Clusters.TINY);
        DoubleVector loss = splat(Clusters.TINY * lattice.typical);
        for (int i = from; i < to; i += one) {
          int name = live[i];
          DoubleVector p = load(names.rows, names.rowAt[name] + lane);
          DoubleVector own = p.mul(splat(1).sub(p));
          doubt = own.add(doubt);
          loss =
              own.mul(load(names.lossFactors, (names.rowAt[name] & names.lossMask) + lane))
                  .mul(splat(severity[name]))
                  .add(loss);
        }

        store(sums, 2L * ROW + lane, loss.div(doubt));
      }
    }
  }

  /** {@link Clusters#blurOf} across the lanes. */
  private final class Blur extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double[] severity = lattice.model.severity;
      for (long lane = firstLane; lane < endLane; lane += step) {
        DoubleVector perSpacing = splat(1).div(load(sums, 2L * ROW + lane));
        DoubleVector sum = splat(0);
        for (int i = from; i < to; i += one) {
          int name = live[i];
          DoubleVector p = load(names.rows, names.rowAt[name] + lane);
          DoubleVector turns =
              load(names.lossFactors, (names.rowAt[name] & names.lossMask) + lane)
                  .mul(splat(severity[name]))
                  .mul(perSpacing);
          DoubleVector off = turns.sub(turns.add(splat(0x1p52)).sub(splat(0x1p52)));
          DoubleVector square = off.mul(off);
          sum =
              p.mul(splat(1).sub(p))
                  .mul(square)
                  .mul(fma(square, splat(Clusters.QUARTIC), splat(Clusters.QUADRATIC)))
                  .add(sum);
        }
        store(sums, 3L * ROW + lane, sum);
      }
    }
  }
}
