package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.pools.PoolMoments;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/** The mean and variance of the children's total loss, with the J^2 loop over their covariances. */
public final class ParentMoments {
  /** Two rows: the mean, then the variance. */
  public final MemorySegment moments;

  final ChildPairs pairs;

  private final ChildMoments children;
  final SeriesCovariances series;
  final NearOneCovariances nearOne;
  private final Kernel totals = new Totals();

  public ParentMoments(
      Columns columns, ResolvedTrade payoff, PoolMoments pools, ChildMoments children) {
    this.children = children;
    moments = columns.rows(2);
    pairs = new ChildPairs(columns, payoff, pools, children);
    series = new SeriesCovariances(columns, children, pairs);
    nearOne = new NearOneCovariances(columns, children, pairs.nearOne);
  }

  public void run() {
    pairs.select();
    series.run();
    nearOne.run();
    totals.run(0, ROW);
  }

  /** The terms of the series that the last run summed, over all pairs. */
  public int seriesTerms() {
    return IntStream.range(0, pairs.series.count)
        .map(row -> pairs.terms[pairs.series.first[row] / ROW])
        .sum();
  }

  private final class Totals extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = from; lane < to; lane += STEP) {
        DoubleVector covariance = splat(0);
        for (int row = 0; row < pairs.series.count; row += one) {
          covariance = covariance.add(load(pairs.series.value, (long) row * ROW + lane));
        }
        for (int row = 0; row < pairs.nearOne.count; row += one) {
          covariance = covariance.add(load(pairs.nearOne.value, (long) row * ROW + lane));
        }
        DoubleVector mean = splat(0);
        DoubleVector variance = covariance.add(covariance);
        for (int i = lane; i < children.tranches.size; i += ROW * one) {
          mean = fma(load(children.weight, i), load(children.tranches.mean, i), mean);
          variance = variance.add(load(children.variance, i));
        }
        store(moments, lane, mean);
        store(moments, ROW + lane, max(variance, splat(0)));
      }
    }
  }
}
