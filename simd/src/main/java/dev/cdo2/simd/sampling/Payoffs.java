package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.stream.DoubleStream;
import jdk.incubator.vector.DoubleVector;

/**
 * Takes sampled pool losses through the layers to the parent tranches. Every sum and every tranche
 * has a run of rows: the dates of a simulation, or the points of approximate Monte Carlo.
 */
final class Payoffs {
  /** The elements in a run. */
  final int run;

  /** A run for each sum. The caller fills the pools'. */
  final MemorySegment sums;

  /** Each lane's weight: one row for all, or a run. */
  final MemorySegment weight;

  private final ResolvedTrade payoff;

  /** A run for each tranche: its weighted losses so far. */
  private final MemorySegment totals;

  private final Kernel clearSums;
  private final Kernel clearTotals;
  private final Kernel layers = new Slices();
  private final Kernel tranches = new Tranches();

  private final int weightMask;

  Payoffs(Columns columns, ResolvedTrade payoff, int rows, boolean weightedApart) {
    weightMask = weightedApart ? -1 : ROW - 1;
    this.payoff = payoff;
    run = rows * ROW;
    sums = columns.elements((long) payoff.sums * run);
    totals = columns.elements((long) payoff.tranches * run);
    weight =
        columns.constantRows(
            DoubleStream.generate(() -> 1).limit(weightedApart ? rows : 1).toArray());
    clearSums = new Fill(sums, 0);
    clearTotals = new Fill(totals, 0);
  }

  /** The top sum of one path, as last added. */
  double top(int row, int lane) {
    return get(sums, (payoff.sums - 1L) * run + (long) row * ROW + lane);
  }

  /**
   * Transforms the pools' losses in one lane of one row. It looks up tables, so it is not a vector
   * kernel.
   */
  void transform(PoolTransform transform, int date, int element, double rounding, double rank) {
    for (int pool = 0; pool < payoff.pools; pool++) {
      long at = (long) pool * run + element;
      set(sums, at, transform.apply(pool, date, get(sums, at), rounding, rank));
    }
  }

  void clearTotals() {
    clearTotals.run(0, payoff.tranches * run);
  }

  /** Adds the tranches' losses, for the pools' losses as they stand, to the totals. */
  void add() {
    clearSums.run(payoff.pools * run, payoff.sums * run);
    layers.run(0, payoff.layers.length);
    tranches.run(0, payoff.tranches);
  }

  double total(int tranche, int row, int lane) {
    return get(totals, (long) tranche * run + (long) row * ROW + lane);
  }

  /** Over a range of layers. */
  private final class Slices extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int l = from; l < to; l += one) {
        Layer layer = payoff.layers[l];
        DoubleVector attach = splat(layer.attach());
        DoubleVector width = splat(layer.width());
        DoubleVector share = splat(layer.weight());
        long source = (long) layer.source() * run;
        long target = (long) layer.target() * run;
        for (int i = 0; i < run; i += step) {
          DoubleVector loss = min(max(load(sums, source + i).sub(attach), splat(0)), width);
          store(sums, target + i, fma(loss, share, load(sums, target + i)));
        }
      }
    }
  }

  /** Over a range of tranches. */
  private final class Tranches extends Kernel {
    @Override
    protected void pass(int from, int to) {
      long top = (payoff.sums - 1L) * run;
      for (int t = from; t < to; t += one) {
        DoubleVector attach = splat(payoff.attach[t]);
        DoubleVector width = splat(payoff.width[t]);
        long total = (long) t * run;
        for (int i = 0; i < run; i += step) {
          DoubleVector loss = min(max(load(sums, top + i).sub(attach), splat(0)), width);
          store(
              totals, total + i, fma(loss, load(weight, i & weightMask), load(totals, total + i)));
        }
      }
    }
  }
}
