package dev.cdo2.simd.pools;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.Batches;
import dev.cdo2.simd.names.LossFactors;
import dev.cdo2.simd.names.NameAdjoints;
import dev.cdo2.simd.names.NameColumns;
import dev.cdo2.simd.names.NameSums;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The adjoint of {@link PoolMoments}. The derivatives on a cell's panels are carried to the cell's
 * nodes and summed, so that the names are visited once for each cell, as they are in a price.
 */
public final class PoolAdjoints {
  /**
   * What the caller fills: the derivatives in the rows of {@link PoolMoments#moments}, on the panel
   * last evaluated.
   */
  public final MemorySegment byMoment;

  private final PoolMoments pools;
  private final Overlaps overlaps;
  private final NameColumns names;
  private final MemorySegment carried;
  private final MemorySegment inCell;

  /** The derivatives in the segments' means, then in their variances. */
  private final MemorySegment bySum;

  private final MemorySegment byProbability;
  private final NameSums bySeverity;
  private final Interpolation interpolation;
  private final NameAdjoints nameAdjoints;
  private final Kernel gather = new Gather();
  private final Kernel spread = new Spread();
  private final Kernel byName = new ByName();
  private final Kernel clearCell;
  private final Kernel clearSums;

  /** The cell in hand; empty when the two are equal. */
  private double cellLow;

  private double cellHigh;

  public PoolAdjoints(Columns columns, PoolMoments pools) {
    this.pools = pools;
    overlaps = pools.overlaps;
    names = pools.names;
    byMoment = columns.rows(overlaps.rows);
    carried = columns.rows(overlaps.rows);
    inCell = columns.rows(overlaps.rows);
    bySum = columns.rows(2L * names.batches.segments);
    byProbability = columns.rows(Batches.SIZE);
    bySeverity = new NameSums(columns, names.model.names);
    interpolation = new Interpolation(columns, byMoment, overlaps.rows, carried);
    nameAdjoints = new NameAdjoints(columns, names, pools.probabilities, byProbability);
    clearCell = new Fill(inCell, 0);
    clearSums = new Fill(bySum, 0);
  }

  /** Takes in {@link #byMoment}. */
  public void add(int date, double low, double high) {
    if (pools.visitedLow != cellLow || pools.visitedHigh != cellHigh) {
      finishCell(date);
      cellLow = pools.visitedLow;
      cellHigh = pools.visitedHigh;
    }
    double width = cellHigh - cellLow;
    if (high - low < width) {
      interpolation.place(2 * (low - cellLow) / width - 1, 2 * (high - cellLow) / width - 1);
      interpolation.transpose();
      interpolation.run(0, overlaps.rows);
    } else {
      MemorySegment.copy(byMoment, 0, carried, 0, 8L * overlaps.rows * ROW);
    }
    gather.run(0, overlaps.rows * ROW);
  }

  public void finishDate(int date, Gradient out) {
    finishCell(date);
    nameAdjoints.finishDate(date, out);
    bySeverity.moveTo(out.loss, names.model.severityPerLoss);
  }

  private void finishCell(int date) {
    if (cellLow == cellHigh) {
      return;
    }
    clearSums.run(0, 2 * names.batches.segments * ROW);
    spread.run(0, overlaps.rows);
    clearCell.run(0, overlaps.rows * ROW);
    pools.probabilities.place(date, cellLow, cellHigh);
    for (int batch = 0; batch < names.batches.count; batch++) {
      pools.probabilities.run(batch);
      byName.run(names.batches.start(batch), names.batches.start(batch + 1));
      nameAdjoints.add(batch, names.batches.start(batch));
    }
    cellLow = cellHigh;
  }

  private final class Gather extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        store(inCell, i, load(inCell, i).add(load(carried, i)));
      }
    }
  }

  /** The transpose of {@link CovarianceAccumulation}, over a range of rows. */
  private final class Spread extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        for (int row = from; row < to; row += one) {
          DoubleVector left = load(inCell, (long) row * ROW + lane);
          DoubleVector right = load(inCell, (long) row * ROW + lane + STEP);
          for (int t = overlaps.firstTerm[row], end = overlaps.firstTerm[row + 1];
              t < end;
              t += one) {
            long at = overlaps.source[t] + (long) lane;
            DoubleVector weight = splat(overlaps.weight[t]);
            store(bySum, at, fma(weight, left, load(bySum, at)));
            store(bySum, at + STEP, fma(weight, right, load(bySum, at + STEP)));
          }
        }
      }
    }
  }

  /**
   * Over a batch's names, each of which adds s p to its segment's mean, and s^2 p (1 - p) to its
   * variance.
   */
  private final class ByName extends Kernel {
    @Override
    protected void pass(int from, int to) {
      long variancesAt = (long) names.batches.segments * ROW;
      MemorySegment probability = pools.probabilities.probability;
      MemorySegment sums = bySeverity.lanes;
      LossFactors losses = pools.probabilities.losses;
      for (int lane = 0; lane < ROW; lane += STEP) {
        for (int name = from; name < to; name += one) {
          long segment = (long) names.segmentOf[name] * ROW + lane;
          long row = (long) (names.groupOf[name] - from) * ROW;
          DoubleVector severity =
              load(losses.rows, (row & losses.mask) + lane).mul(splat(names.model.severity[name]));
          DoubleVector p = load(probability, row + lane);
          DoubleVector byVariance = load(bySum, variancesAt + segment).mul(severity);
          DoubleVector slope = load(bySum, segment).add(byVariance).sub(byVariance.mul(p.add(p)));
          store(byProbability, (long) (name - from) * ROW + lane, slope.mul(severity));
          DoubleVector byLoss = slope.add(byVariance);
          store(nameAdjoints.byLoss, ((long) (name - from) * ROW & losses.mask) + lane, byLoss);
          store(
              sums,
              (long) name * STEP,
              fma(
                  p.mul(splat(names.model.loss.perSeverity(name))),
                  byLoss,
                  load(sums, (long) name * STEP)));
        }
      }
    }
  }
}
