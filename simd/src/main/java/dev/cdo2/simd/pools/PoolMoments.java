package dev.cdo2.simd.pools;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.get;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.ConditionalProbabilities;
import dev.cdo2.simd.names.NameColumns;
import java.lang.foreign.MemorySegment;

/**
 * The pools' conditional means and covariances on any panel of the factor.
 *
 * <p>They are smooth in the factor even where a tranche's loss is not. So the names are visited
 * only on wide cells, and panels inside a cell are interpolated. A cell keeps its segment sums, and
 * after a tick only the batch that moved is summed again: nothing is subtracted, so nothing drifts.
 */
public final class PoolMoments {
  /** The most that z may change over half a cell for 16 nodes to give 1e-10. */
  private static final double SMOOTH_RANGE = 1.35;

  /** The same for 1e-6. */
  private static final double ROUGH_RANGE = 2.3;

  /** Past this many segments, keeping every cell's sums would push the work out of the cache. */
  private static final int FEW_SEGMENTS = 128;

  private static final int FEW_NAMES = 16;

  private static final int CELLS_AT_A_DATE = 6;

  public final Overlaps overlaps;
  public final MovedPools moved;

  /** The rows of {@link #overlaps} on the panel last evaluated. */
  public final MemorySegment moments;

  private final FactorModel model;
  final NameColumns names;
  final ConditionalProbabilities probabilities;

  /** The rows that a cell must sum again, and those that a panel needs. */
  private final MovedPools.Pairs changed;

  private final MovedPools.Pairs wanted;

  private final CellCache cache;
  private final int slotSize;
  private final MemorySegment cells;
  private final SegmentSums sums;
  private final Kernel summing;
  private final CovarianceAccumulation accumulation;
  private final Interpolation interpolation;

  /**
   * The interval on which the names were visited for the panel last evaluated: a cell, or the panel
   * itself.
   */
  double visitedLow;

  double visitedHigh;
  private final double[] panel = new double[ROW];
  private double cellWidth;
  private long refreshedVersion;
  private boolean keepSums;

  public PoolMoments(Columns columns, ResolvedTrade payoff, FactorModel model) {
    this.model = model;
    names = new NameColumns(columns, payoff, model);
    probabilities = new ConditionalProbabilities(columns, names);
    overlaps = new Overlaps(payoff.pools, names.batches);
    moments = columns.rows(overlaps.rows);
    moved = new MovedPools(payoff, model.state);
    changed = moved.new Pairs(overlaps.firstPool, overlaps.secondPool, 0, true);
    wanted = moved.new Pairs(overlaps.firstPool, overlaps.secondPool, 2 * payoff.pools, false);
    slotSize = (overlaps.rows + 2 * names.batches.segments) * ROW;
    cache = new CellCache(model.dates, CELLS_AT_A_DATE, 8L * slotSize);
    cells = columns.elements((cache.slots + 1L) * slotSize);
    sums = new SegmentSums(names, probabilities.probability, cells);
    summing = probabilities.losses.mask == 0 ? sums : sums.withFactors(probabilities.losses.rows);
    accumulation = new CovarianceAccumulation(overlaps, changed.positions, cells);
    interpolation = new Interpolation(columns, cells, wanted.positions, moments);
  }

  public void refresh() {
    names.refresh();
    // When every batch moves, kept sums will be of no use to the next price either.
    keepSums = names.batches.segments <= FEW_SEGMENTS;
    for (long movedAt : names.movedAt) {
      keepSums |= movedAt <= refreshedVersion;
    }
    refreshedVersion = model.state.version();
    double before = cellWidth;
    cellWidth = Panel.WIDEST;
    // For a handful of names, visiting them costs less than interpolating and is more exact.
    // How smooth the moments are is known only for the Gaussian copula.
    if (model.names <= FEW_NAMES || !model.copula.normalLaws) {
      cellWidth = Double.MIN_NORMAL;
    }
    while (cellWidth / 2 * names.steepest() > SMOOTH_RANGE) {
      cellWidth /= 2;
    }
    moved.refresh(cellWidth != before);
  }

  public void evaluate(int date, double low, double high) {
    evaluate(date, low, high, 0);
  }

  /**
   * The same, less the covariances of those pairs of pools of which neither has moved since a
   * version.
   */
  public void evaluate(int date, double low, double high, long since) {
    wanted.list(since);
    double cellLow = Math.floor(low / cellWidth) * cellWidth;
    if (high - low < cellWidth && high <= cellLow + cellWidth) {
      interpolation.momentsAt = cell(date, cellLow, cellLow + cellWidth);
      interpolation.place(
          2 * (low - cellLow) / cellWidth - 1, 2 * (high - cellLow) / cellWidth - 1);
      interpolation.run(0, wanted.count);
    } else {
      interpolation.momentsAt = cell(date, low, high);
      interpolation.copy.run(0, wanted.count);
    }
  }

  /**
   * The same on any rising row of nodes. If they lie between low and high, and the moments are
   * smooth enough there, that range is their cell.
   */
  public void evaluate(int date, double[] nodes, double low, double high, long since) {
    wanted.list(since);
    if (cellWidth > Double.MIN_NORMAL
        && (high - low) / 2 * names.steepest() <= ROUGH_RANGE
        && nodes[0] > low - 1e-9
        && nodes[ROW - 1] < high + 1e-9) {
      interpolation.momentsAt = cell(date, low, high);
      interpolation.place(nodes, low, high);
      interpolation.run(0, wanted.count);
    } else {
      interpolation.momentsAt = cell(date, nodes);
      interpolation.copy.run(0, wanted.count);
    }
  }

  private int cell(int date, double low, double high) {
    visitedLow = low;
    visitedHigh = high;
    Panel.place(low, high, panel);
    return cell(date, panel);
  }

  /** Brings a cell up to date and returns where its moments start. */
  private int cell(int date, double[] nodes) {
    int slot = cache.slot(date, nodes, keepSums);
    int momentsAt = slot * slotSize;
    if (cache.version[slot] != model.state.version()) {
      probabilities.place(date, nodes);
      sums.outAt = (keepSums ? slot : cache.slots) * slotSize + overlaps.rows * ROW;
      for (int batch = 0; batch < names.batches.count; batch++) {
        if (!keepSums || names.movedAt[batch] > cache.sumsVersion[slot]) {
          probabilities.run(batch);
          summing.run(names.batches.firstSegment[batch], names.batches.firstSegment[batch + 1]);
        }
      }
      accumulation.sumsAt = sums.outAt;
      accumulation.momentsAt = momentsAt;
      changed.list(cache.version[slot]);
      accumulation.run(0, changed.count);
      cache.version[slot] = model.state.version();
      cache.sumsVersion[slot] = keepSums ? model.state.version() : 0;
    }
    return momentsAt;
  }

  /** Writes every name's default probability at one node, for golden files. */
  public void traceProbabilities(int date, double low, double high, int node, double[] out) {
    probabilities.place(date, low, high);
    for (int batch = 0; batch < names.batches.count; batch++) {
      probabilities.run(batch);
      int start = names.batches.start(batch);
      for (int name = start; name < names.batches.start(batch + 1); name++) {
        out[name] = get(probabilities.probability, (names.groupOf[name] - start) * ROW + node);
      }
    }
  }
}
