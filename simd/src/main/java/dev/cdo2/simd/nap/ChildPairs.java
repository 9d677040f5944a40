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
  final double[] reach;

  private final Kernel activity = new Activity();
  private final Kernel correlations = new Correlations();
  private final Kernel sort = new Sort();
  private final Kernel enough = new Enough();

  /**
   * For the child in hand: a vector of its largest |rho| in the series, and whether any is beyond
   * the series' reach.
   */
  private final MemorySegment largest;

  private boolean tooNearOne;

  ChildPairs(Columns columns, ResolvedTrade payoff, PoolMoments pools, ChildMoments children) {
    this.children = children;
    moments = pools.moments;
    Layer[] layers = payoff.layers;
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
    largest = columns.rows(1);
    moving = new boolean[layers.length];
    // A child thinner than one name is small beside its pool's deviation, and needs more figures.
    double thinness =
        Arrays.stream(layers).mapToDouble(Layer::width).min().orElseThrow()
            / Arrays.stream(payoff.size).max().orElseThrow();
    double error = TRUNCATION * Math.clamp(thinness * thinness, 1e-3, 1);
    reach =
        IntStream.rangeClosed(1, MOST_TERMS / 2)
            .map(n -> 2 * n)
            .mapToDouble(n -> StrictMath.pow(error * StrictMath.pow(n, 1.5) / 0.1, 1.0 / (n + 1)))
            .toArray();
    stillVariance = Math.pow(STILL * Arrays.stream(payoff.width).min().orElseThrow(), 2);
  }

  void select() {
    series.count = 0;
    nearOne.count = 0;
    mostTerms = 0;
    activity.run(0, moving.length);
    for (int child = 1; child < moving.length; child++) {
      int first = series.count;
      correlations.run(child, child + 1);
      if (tooNearOne) {
        sort.run(first, series.count);
      }
      enough.run(child, child + 1);
    }
  }

  private void move(int row, Selection to) {
    to.first[to.count] = series.first[row];
    to.second[to.count] = series.second[row];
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

  /** Adds one child's pairs with the earlier children to the series. */
  private final class Correlations extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment inverse = children.tranches.inverseDeviation;
      DoubleVector most = splat(0);
      int row = series.count;
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector own0 = load(inverse, (long) from * ROW + lane);
        DoubleVector own1 = load(inverse, (long) from * ROW + lane + STEP);
        row = series.count;
        for (int p = firstPair[from], end = moving[from] ? firstPair[to] : 0; p < end; p += one) {
          int k = partner[p];
          DoubleVector rho0 =
              load(moments, (long) covarianceAt[p] + lane)
                  .mul(own0)
                  .mul(load(inverse, (long) k * ROW + lane));
          DoubleVector rho1 =
              load(moments, (long) covarianceAt[p] + lane + STEP)
                  .mul(own1)
                  .mul(load(inverse, (long) k * ROW + lane + STEP));
          store(series.value, (long) row * ROW + lane, rho0);
          store(series.value, (long) row * ROW + lane + STEP, rho1);
          series.first[row] = from * ROW;
          series.second[row] = k * ROW;
          if (moving[k]) {
            most = max(most, max(rho0.abs(), rho1.abs()));
            row++;
          }
        }
      }
      store(largest, 0, most);
      tooNearOne = Lanes.anyAbove(most, reach[MOST_TERMS / 2 - 1]);
      series.count = row;
    }
  }

  /** Takes out of a range at the series' end the pairs that are beyond its reach. */
  private final class Sort extends Kernel {
    @Override
    protected void pass(int from, int to) {
      series.count = from;
      store(largest, 0, splat(0));
      for (int row = from; row < to; row += one) {
        DoubleVector most = splat(0);
        for (int lane = 0; lane < ROW; lane += STEP) {
          most = max(most, load(series.value, (long) row * ROW + lane).abs());
        }
        boolean beyond = Lanes.anyAbove(most, reach[MOST_TERMS / 2 - 1]);
        store(largest, 0, max(load(largest, 0), splat(beyond ? 0 : 1).mul(most)));
        move(row, beyond ? nearOne : series);
      }
    }
  }

  /** Finds the terms that one child's pairs need, by bisection. */
  private final class Enough extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector most = load(largest, 0);
      int found = 0;
      for (int jump = MOST_TERMS / 4; jump > 0; jump /= 2) {
        found += Lanes.anyAbove(most, reach[found + jump - 1]) ? jump : 0;
      }
      terms[from] = 2 * (found + 1);
      mostTerms = Math.max(mostTerms, terms[from]);
    }
  }
}
