package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.above;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.deal.Structure;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.pools.Overlaps;
import dev.cdo2.simd.pools.PoolMoments;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The pairs of children whose pools overlap, and on each panel the correlation of those that matter
 * and the way that each is best worked out. A child without variance drops out with its whole row.
 */
final class ChildPairs {
  /** Series terms go in blocks of this many. */
  static final int BLOCK = 4;

  /** A child whose deviation stays below this share of the parent's thinnest tranche is still. */
  private static final double STILL = 1e-9;

  /**
   * Entry n is the |rho| up to which n + 1 blocks of the Hermite series are within 2e-9 of the
   * pools' deviations multiplied: past N terms, the squared coefficients add up to less than 0.1 /
   * N^1.5.
   */
  private static final double[] REACH =
      IntStream.rangeClosed(1, 16)
          .map(n -> n * BLOCK)
          .mapToDouble(n -> StrictMath.pow(2e-9 * StrictMath.pow(n, 1.5) / 0.1, 1.0 / (n + 1)))
          .toArray();

  static final int MOST_BLOCKS = REACH.length;

  /** For each pair, where its two children's rows start. */
  final int[] first;

  final int[] second;

  /**
   * A row for each pair in play: first its correlation, then, once a kernel has been over it, its
   * weighted covariance.
   */
  final MemorySegment value;

  /** By row in play: its pair, and its blocks of series terms. */
  final int[] pair;

  final int[] blocks;

  /** The rows for the series, and those too near 1 for it. */
  final int[] seriesRows;

  final int[] nearOneRows;
  int rows;
  int seriesCount;
  int nearOneCount;
  int mostBlocks;

  private final ChildMoments children;
  private final MemorySegment moments;
  private final int[] covarianceAt;
  private final boolean[] moving;
  private final double stillVariance;
  private final Kernel activity = new Activity();
  private final Kernel correlations = new Correlations();

  ChildPairs(Columns columns, Structure structure, PoolMoments pools, ChildMoments children) {
    this.children = children;
    moments = pools.moments;
    List<int[]> found = new ArrayList<>();
    for (int j = 0; j < structure.layers.length; j++) {
      for (int k = 0; k < j; k++) {
        int row =
            pools.overlaps.covarianceRow(
                structure.layers[j].source(), structure.layers[k].source());
        if (row != Overlaps.NONE) {
          found.add(new int[] {j * ROW, k * ROW, row * ROW});
        }
      }
    }
    first = found.stream().mapToInt(entry -> entry[0]).toArray();
    second = found.stream().mapToInt(entry -> entry[1]).toArray();
    covarianceAt = found.stream().mapToInt(entry -> entry[2]).toArray();
    value = columns.rows(first.length);
    pair = new int[first.length];
    blocks = new int[first.length];
    seriesRows = new int[first.length];
    nearOneRows = new int[first.length];
    moving = new boolean[structure.layers.length];
    stillVariance = Math.pow(STILL * Arrays.stream(structure.width).min().orElseThrow(), 2);
  }

  void select() {
    activity.run(0, moving.length);
    rows = 0;
    for (int p = 0; p < first.length; p++) {
      if (moving[first[p] / ROW] && moving[second[p] / ROW]) {
        pair[rows++] = p;
      }
    }
    correlations.run(0, rows);
    seriesCount = 0;
    nearOneCount = 0;
    mostBlocks = 0;
    for (int row = 0; row < rows; row++) {
      if (blocks[row] > MOST_BLOCKS) {
        nearOneRows[nearOneCount++] = row;
      } else {
        seriesRows[seriesCount++] = row;
        mostBlocks = Math.max(mostBlocks, blocks[row]);
      }
    }
  }

  /** Over a range of children. */
  private final class Activity extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int child = from; child < to; child++) {
        DoubleVector sum = splat(0);
        for (int lane = 0; lane < ROW; lane += STEP) {
          sum = above(sum, load(children.variance, child * ROW + lane));
        }
        moving[child] = sum.compare(VectorOperators.GT, splat(stillVariance)).anyTrue();
      }
    }
  }

  /** Over a range of rows in play. */
  private final class Correlations extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment inverse = children.tranches.inverseDeviation;
      for (int row = from; row < to; row++) {
        int p = pair[row];
        DoubleVector largest = splat(0);
        for (int lane = 0; lane < ROW; lane += STEP) {
          DoubleVector rho =
              load(moments, covarianceAt[p] + lane)
                  .mul(load(inverse, first[p] + lane))
                  .mul(load(inverse, second[p] + lane));
          store(value, row * ROW + lane, rho);
          largest = above(largest, rho.abs());
        }
        int enough = 0;
        while (enough < MOST_BLOCKS
            && largest.compare(VectorOperators.GT, splat(REACH[enough])).anyTrue()) {
          enough++;
        }
        blocks[row] = enough + 1;
      }
    }
  }
}
