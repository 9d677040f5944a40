package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.pools.PoolAdjoints;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * NAP's steps in reverse, from one parent tranche to the pools' moments. For a normal loss, the
 * slope of E[T] in its mean is E[T'] and in its variance E[T''] / 2, which gives every step in
 * closed form.
 */
final class NapAdjoint {
  final PoolAdjoints pools;

  private final VectorNap nap;
  private final ChildMoments children;
  private final NormalTranches t;
  private final ParentSlopes parent;
  private final PairSlopes pairSlopes;
  private final SeriesSlopes series;
  private final NearOneSlopes nearOne;

  /** By child: its mean in its pool's deviations. */
  private final MemorySegment standardMean;

  private final Kernel clear;
  private final Kernel byMeans = new ByMeans();
  private final Kernel byVariances = new ByVariances();
  private final Kernel fromSeries;
  private final Kernel fromNearOne;
  private int tranche;

  NapAdjoint(VectorNap nap) {
    this.nap = nap;
    children = nap.children;
    t = children.tranches;
    pools = new PoolAdjoints(nap.columns, nap.pools);
    parent = new ParentSlopes(nap);
    long blockSize = (long) nap.parent.pairs.partner.length * ROW;
    pairSlopes = new PairSlopes(nap.columns.elements(PairSlopes.BLOCKS * blockSize), blockSize);
    series = new SeriesSlopes(nap.parent, children, pairSlopes);
    nearOne = new NearOneSlopes(nap.columns, nap.parent, children, pairSlopes);
    standardMean = nap.columns.elements(t.size);
    clear = new Fill(pools.byMoment, 0);
    fromSeries = new FromPairs(nap.parent.pairs.series);
    fromNearOne = new FromPairs(nap.parent.pairs.nearOne);
  }

  void choose(int tranche) {
    this.tranche = tranche;
  }

  void add(int date, double low, double high, double[] weights) {
    nap.pools.evaluate(date, low, high);
    children.run();
    nap.parent.run();
    parent.run(tranche, weights);
    clear.run(0, nap.pools.overlaps.rows * ROW);
    byMeans.run(0, t.size);
    byVariances.run(0, t.size);
    ChildPairs pairs = nap.parent.pairs;
    if (pairs.nearOne.count > 0) {
      // Their covariances took the place of their correlations.
      pairs.select(0);
    }
    series.run();
    fromSeries.run(0, pairs.series.count);
    nearOne.run();
    fromNearOne.run(0, pairs.nearOne.count);
    pools.add(date, low, high);
  }

  /**
   * A child's mean moves with its pool's by P = P(a &lt; Z &lt; b), and its variance by 2 sd (f(a)
   * - f(b) - P (a + m)).
   */
  private final class ByMeans extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        int lane = i & (ROW - 1);
        DoubleVector a = load(t.strike, i);
        DoubleVector mean =
            min(load(t.strike, t.size + i), splat(0))
                .sub(min(a, splat(0)))
                .add(load(t.timeValue, i));
        DoubleVector inside = load(children.inside, i);
        DoubleVector spread =
            load(t.density, i)
                .sub(load(t.density, t.size + i))
                .sub(inside.mul(a.add(mean)))
                .mul(load(children.scale, i));
        DoubleVector slope =
            fma(
                spread.add(spread),
                load(parent.slopes, ROW + lane),
                inside.mul(load(parent.slopes, lane)));
        int at = Lanes.through(t.meanAt, i);
        store(standardMean, i, mean);
        store(pools.byMoment, at, fma(slope, load(children.weight, i), load(pools.byMoment, at)));
      }
    }
  }

  /**
   * With its pool's variance, its mean moves by (f(a) - f(b)) / 2 sd and its variance by P - (b -
   * a) f(b) - m (f(a) - f(b)).
   */
  private final class ByVariances extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        int lane = i & (ROW - 1);
        DoubleVector atDetach = load(t.density, t.size + i);
        DoubleVector bend = load(t.density, i).sub(atDetach);
        DoubleVector weight = load(children.weight, i);
        DoubleVector spread =
            load(children.inside, i)
                .sub(load(t.strike, t.size + i).sub(load(t.strike, i)).mul(atDetach))
                .sub(load(standardMean, i).mul(bend));
        DoubleVector level =
            bend.mul(load(t.inverseDeviation, i)).mul(splat(0.5)).mul(load(parent.slopes, lane));
        int at = Lanes.through(t.varianceAt, i);
        store(
            pools.byMoment,
            at,
            fma(
                fma(spread.mul(weight), load(parent.slopes, ROW + lane), level),
                weight,
                load(pools.byMoment, at)));
      }
    }
  }

  /** Over a range of pairs, each of which counts twice in the parent's variance. */
  private final class FromPairs extends Kernel {
    private final ChildPairs.Selection pairs;

    FromPairs(ChildPairs.Selection pairs) {
      this.pairs = pairs;
    }

    @Override
    protected void pass(int from, int to) {
      for (int row = from; row < to; row += one) {
        for (int block = 0; block < PairSlopes.BLOCKS; block += one) {
          int own = block % 2 == 0 ? pairs.first[row] : pairs.second[row];
          int other = block == PairSlopes.CORRELATION ? pairs.second[row] : own;
          long target =
              block < 2
                  ? t.meanAt[own / ROW]
                  : (long)
                          nap.pools.overlaps.covarianceRow(
                              t.meanAt[own / ROW] / ROW, t.meanAt[other / ROW] / ROW)
                      * ROW;
          DoubleVector constant = splat(block < 2 ? 2 : 0);
          DoubleVector inverse = splat(block == PairSlopes.CORRELATION ? 2 : block < 2 ? 0 : 1);
          for (int lane = 0; lane < ROW; lane += STEP) {
            DoubleVector unit =
                fma(load(t.inverseDeviation, other + lane), inverse, constant)
                    .mul(load(t.inverseDeviation, own + lane));
            DoubleVector slope =
                load(pairSlopes.rows(), pairSlopes.at(block) + (long) row * ROW + lane)
                    .mul(load(parent.slopes, ROW + lane));
            store(
                pools.byMoment,
                target + lane,
                fma(slope, unit, load(pools.byMoment, target + lane)));
          }
        }
      }
    }
  }
}
