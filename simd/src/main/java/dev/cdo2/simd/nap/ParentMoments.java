package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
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
  final PairTables tables;
  private final Kernel clear;
  private final Kernel pairTotal = new PairTotal();
  private final Kernel totals = new Totals();

  public ParentMoments(
      Columns columns, ResolvedTrade payoff, int dates, PoolMoments pools, ChildMoments children) {
    this.children = children;
    moments = columns.rows(2);
    clear = new Fill(moments, 0);
    pairs = new ChildPairs(columns, payoff, pools, children);
    series = new SeriesCovariances(columns, children, pairs);
    nearOne = new NearOneCovariances(columns, children, pairs.nearOne);
    tables = new PairTables(columns, pools.moved, pairs.partner.length, dates);
  }

  /** Works out every pair. */
  public void run() {
    tables.openScratch();
    update(0);
  }

  /** Works out, in the table in hand, the pairs that have moved since a version. */
  void update(long since) {
    pairs.select(since);
    series.run(tables.column, tables.at);
    nearOne.run();
    for (int row = 0; row < pairs.nearOne.count; row++) {
      MemorySegment.copy(
          pairs.nearOne.value,
          8L * row * ROW,
          tables.column,
          8 * (tables.at + pairs.nearOne.place[row]),
          8L * ROW);
    }
    clear.run(ROW, 2 * ROW);
    pairTotal.run(0, pairs.partner.length);
    totals.run(0, ROW);
  }

  /** The terms of the series that the last run summed, over all pairs. */
  public int seriesTerms() {
    return IntStream.range(0, pairs.series.count).map(row -> pairs.terms[row]).sum();
  }

  /** Sums a range of pairs into the variance's row. */
  private final class PairTotal extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment table = tables.column;
      for (int lane = 0; lane < ROW; lane += SPAN) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int pair = from; pair < to; pair += one) {
          if (pairs.moving[pairs.owner[pair]] && pairs.moving[pairs.partner[pair]]) {
            long at = tables.at + (long) pair * ROW + lane;
            sum0 = load(table, at).add(sum0);
            sum1 = load(table, at + STEP).add(sum1);
            if (FOUR) {
              sum2 = load(table, at + 2L * STEP).add(sum2);
              sum3 = load(table, at + 3L * STEP).add(sum3);
            }
          }
        }
        long own = (long) ROW + lane;
        store(moments, own, sum0);
        store(moments, own + STEP, sum1);
        if (FOUR) {
          store(moments, own + 2L * STEP, sum2);
          store(moments, own + 3L * STEP, sum3);
        }
      }
    }
  }

  private final class Totals extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = from; lane < to; lane += STEP) {
        DoubleVector covariance = load(moments, ROW + lane);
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
