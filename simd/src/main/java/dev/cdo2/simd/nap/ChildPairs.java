package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.pools.MovedPools;
import dev.cdo2.simd.pools.Overlaps;
import dev.cdo2.simd.pools.PoolMoments;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  /** A list of pairs in play. */
  static final class Selection {
    /** Where each pair's two children's rows start, and its own in a table of all pairs. */
    final int[] first;

    final int[] second;
    final int[] place;

    /** A row for each pair: its correlation. */
    final MemorySegment value;

    int count;

    Selection(Columns columns, int capacity) {
      first = new int[capacity];
      second = new int[capacity];
      place = new int[capacity];
      value = columns.rows(capacity);
    }
  }

  /** The pairs for the series, and those too near 1 for it. */
  final Selection series;

  final Selection nearOne;

  /** For each pair of the series, its terms; and the most of any, rounded up to be even. */
  final int[] terms;

  int mostTerms;

  /** By pair: its later child, and its earlier one. */
  final int[] owner;

  final int[] partner;

  /** By child: whether it has a variance on the panel. */
  final boolean[] moving;

  private final ChildMoments children;
  private final MemorySegment moments;
  private final int[] covarianceAt;
  private final MovedPools.Pairs candidates;
  private final double stillVariance;
  private final SeriesLength length;
  private final Kernel activity = new Activity();
  private final Kernel correlations = new Correlations();

  ChildPairs(Columns columns, ResolvedTrade payoff, PoolMoments pools, ChildMoments children) {
    this.children = children;
    moments = pools.moments;
    Layer[] layers = payoff.layers;
    List<int[]> found = new ArrayList<>();
    for (int j = 0; j < layers.length; j++) {
      for (int k = 0; k < j; k++) {
        int row = pools.overlaps.covarianceRow(layers[j].source(), layers[k].source());
        if (row != Overlaps.NONE) {
          found.add(new int[] {j, k, row * ROW});
        }
      }
    }
    owner = found.stream().mapToInt(entry -> entry[0]).toArray();
    partner = found.stream().mapToInt(entry -> entry[1]).toArray();
    covarianceAt = found.stream().mapToInt(entry -> entry[2]).toArray();
    candidates =
        pools.moved
        .new Pairs(
            Arrays.stream(owner).map(j -> layers[j].source()).toArray(),
            Arrays.stream(partner).map(k -> layers[k].source()).toArray(),
            0,
            false);
    series = new Selection(columns, partner.length);
    nearOne = new Selection(columns, partner.length);
    terms = new int[partner.length];
    moving = new boolean[layers.length];
    length = new SeriesLength(payoff);
    stillVariance = Math.pow(STILL * Arrays.stream(payoff.width).min().orElseThrow(), 2);
  }

  /** Takes the pairs with a pool that has moved since a version; all of them for version 0. */
  void select(long since) {
    activity.run(0, moving.length);
    candidates.list(since);
    int count = 0;
    for (int i = 0; i < candidates.count; i++) {
      int pair = candidates.positions[i];
      series.first[count] = owner[pair] * ROW;
      series.second[count] = partner[pair] * ROW;
      series.place[count] = pair * ROW;
      count += moving[owner[pair]] && moving[partner[pair]] ? 1 : 0;
    }
    correlations.run(0, count);
    series.count = 0;
    nearOne.count = 0;
    int most = 0;
    for (int row = 0; row < count; row++) {
      int needed = length.terms(terms[row]);
      if (needed > MOST_TERMS) {
        move(row, nearOne);
      } else {
        most = Math.max(most, needed);
        terms[series.count] = needed;
        if (series.count == row) {
          series.count++;
        } else {
          move(row, series);
        }
      }
    }
    mostTerms = most + most % 2;
  }

  private void move(int row, Selection to) {
    to.first[to.count] = series.first[row];
    to.second[to.count] = series.second[row];
    to.place[to.count] = series.place[row];
    MemorySegment.copy(series.value, 8L * row * ROW, to.value, 8L * to.count++ * ROW, 8L * ROW);
  }

  /** Over a range of children. */
  private final class Activity extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int child = from; child < to; child++) {
        DoubleVector most = splat(0);
        for (int lane = 0; lane < ROW; lane += STEP) {
          most = max(most, load(children.variance, child * ROW + lane));
        }
        moving[child] = Lanes.anyAbove(most, stillVariance);
      }
    }
  }

  /**
   * Over a range of the series' pairs. In the place of each one's terms it leaves the high word of
   * its largest |rho|.
   */
  private final class Correlations extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment inverse = children.tranches.inverseDeviation;
      for (int row = from; row < to; row += one) {
        long j = series.first[row];
        long k = series.second[row];
        long covariance = covarianceAt[series.place[row] / ROW];
        long own = (long) row * ROW;
        DoubleVector most = splat(0);
        for (int lane = 0; lane < ROW; lane += STEP) {
          DoubleVector rho =
              load(moments, covariance + lane)
                  .mul(load(inverse, j + lane))
                  .mul(load(inverse, k + lane));
          store(series.value, own + lane, rho);
          most = max(most, rho.abs());
        }
        terms[row] = Lanes.highestWord(most);
      }
    }
  }
}
