package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.above;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.deal.Layer;
import dev.cdo2.deal.Structure;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.pools.Overlaps;
import dev.cdo2.simd.pools.PoolMoments;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * The pairs of children whose pools overlap, and on each panel the correlation of those that matter
 * and the way that each is best worked out. A child without variance drops out with its whole row.
 */
final class ChildPairs {
  /** The longest series, an even number of terms. */
  static final int MOST_TERMS = 64;

  /** A child whose deviation stays below this share of the parent's thinnest tranche is still. */
  private static final double STILL = 1e-9;

  /** The series' error, as a share of the pools' deviations multiplied. */
  private static final double TRUNCATION = 4e-8;

  /** A list of pairs in play. */
  static final class Selection {
    /** Where each pair's two children's rows start. */
    final int[] first;

    final int[] second;

    /** A row for each pair: its correlation, which a kernel replaces by its weighted covariance. */
    final MemorySegment value;

    int count;

    Selection(Columns columns, int capacity) {
      first = new int[capacity];
      second = new int[capacity];
      value = columns.rows(capacity);
    }
  }

  /** The pairs for the series, in order of their first child, and those too near 1 for it. */
  final Selection series;

  final Selection nearOne;

  /** For each child, the terms for the pairs in which it is first; and the most of any. */
  final int[] terms;

  int mostTerms;

  private final ChildMoments children;
  private final MemorySegment moments;

  /** For each child, its first pair with an earlier child; then the count of pairs. */
  private final int[] firstPair;

  final int[] partner;
  private final int[] covarianceAt;
  private final boolean[] moving;
  private final double stillVariance;

  /**
   * Entry n is the |rho| up to which 2 (n + 1) terms are enough: past N terms, the squared
   * coefficients add up to less than 0.1 / N^1.5.
   */
  private final double[] reach;

  private final Kernel activity = new Activity();
  private final Kernel correlations = new Correlations();

  ChildPairs(Columns columns, Structure structure, PoolMoments pools, ChildMoments children) {
    this.children = children;
    moments = pools.moments;
    Layer[] layers = structure.layers;
    firstPair = new int[layers.length + 1];
    List<int[]> found = new ArrayList<>();
    for (int j = 0; j < layers.length; j++) {
      for (int k = 0; k < j; k++) {
        int row = pools.overlaps.covarianceRow(layers[j].source(), layers[k].source());
        if (row != Overlaps.NONE) {
          found.add(new int[] {k, row * ROW});
        }
      }
      firstPair[j + 1] = found.size();
    }
    partner = found.stream().mapToInt(entry -> entry[0]).toArray();
    covarianceAt = found.stream().mapToInt(entry -> entry[1]).toArray();
    series = new Selection(columns, partner.length);
    nearOne = new Selection(columns, partner.length);
    terms = new int[layers.length];
    moving = new boolean[layers.length];
    // A child thinner than one name is small beside its pool's deviation, and needs more figures.
    double thinness =
        Arrays.stream(layers).mapToDouble(Layer::width).min().orElseThrow()
            / Arrays.stream(structure.size).max().orElseThrow();
    double error = TRUNCATION * Math.clamp(thinness * thinness, 1e-3, 1);
    reach =
        IntStream.rangeClosed(1, MOST_TERMS / 2)
            .map(n -> 2 * n)
            .mapToDouble(n -> StrictMath.pow(error * StrictMath.pow(n, 1.5) / 0.1, 1.0 / (n + 1)))
            .toArray();
    stillVariance = Math.pow(STILL * Arrays.stream(structure.width).min().orElseThrow(), 2);
  }

  void select() {
    series.count = 0;
    nearOne.count = 0;
    mostTerms = 0;
    activity.run(0, moving.length);
    correlations.run(0, moving.length);
  }

  /** Moves the pair that was about to join the series to the other list. */
  private void divert(int row) {
    nearOne.first[nearOne.count] = series.first[row];
    nearOne.second[nearOne.count] = series.second[row];
    MemorySegment.copy(
        series.value, 8L * row * ROW, nearOne.value, 8L * nearOne.count++ * ROW, 8L * ROW);
  }

  /** Over a range of children. */
  private final class Activity extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int child = from; child < to; child++) {
        DoubleVector largest = splat(0);
        for (int lane = 0; lane < ROW; lane += STEP) {
          largest = above(largest, load(children.variance, child * ROW + lane));
        }
        moving[child] = Lanes.anyAbove(largest, stillVariance);
      }
    }
  }

  /** Over a range of children, each with the earlier ones. */
  private final class Correlations extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment inverse = children.tranches.inverseDeviation;
      int row = series.count;
      for (int j = from; j < to; j++) {
        DoubleVector largestOfChild = splat(0);
        for (int p = firstPair[j], end = moving[j] ? firstPair[j + 1] : 0; p < end; p += one) {
          int k = partner[p];
          if (!moving[k]) {
            continue;
          }
          DoubleVector largest = splat(0);
          for (int lane = 0; lane < ROW; lane += STEP) {
            DoubleVector rho =
                load(moments, (long) covarianceAt[p] + lane)
                    .mul(load(inverse, (long) j * ROW + lane))
                    .mul(load(inverse, (long) k * ROW + lane));
            store(series.value, (long) row * ROW + lane, rho);
            largest = above(largest, rho.abs());
          }
          series.first[row] = j * ROW;
          series.second[row] = k * ROW;
          if (Lanes.anyAbove(largest, reach[MOST_TERMS / 2 - 1])) {
            divert(row);
          } else {
            largestOfChild = above(largestOfChild, largest);
            row++;
          }
        }
        int enough = 0;
        for (int jump = MOST_TERMS / 4; jump > 0; jump /= 2) {
          enough += Lanes.anyAbove(largestOfChild, reach[enough + jump - 1]) ? jump : 0;
        }
        terms[j] = 2 * (enough + 1);
        mostTerms = Math.max(mostTerms, terms[j]);
      }
      series.count = row;
    }
  }
}
