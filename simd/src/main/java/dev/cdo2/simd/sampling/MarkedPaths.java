package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.special.Coefficients.ROUNDER;

import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The pools' losses under stochastic recovery, where a default's loss depends on the date and the
 * factor. The paths in a lane share one factor, drawn by weight from a run of neighbours, so a
 * block needs each name's probability and loss on only one row of factors.
 */
final class MarkedPaths implements PoolPaths {
  private static final int BLOCK = Hypercube.BLOCK;
  private static final int ROWS = BLOCK / ROW;

  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final Payoffs payoffs;
  private final Payoffs atMaturity;
  private final NameProbabilities names;
  private final double[] shared = new double[ROW];

  /**
   * By name: path k has the uniform start + k stride, modulo 1, which is a Latin hypercube over the
   * block and over each lane.
   */
  private final double[] start;

  private final double[] stride;
  private final MemorySegment lanes;
  private final MemorySegment inGroup;

  /** By date, pool and path. */
  private final MemorySegment losses;

  private final Kernel clear;
  private final Kernel defaults = new Defaults();
  private final Kernel spread = new Spread();
  private final Kernel gather = new Gather();

  MarkedPaths(
      Columns columns,
      ResolvedTrade payoff,
      FactorModel model,
      Payoffs payoffs,
      Payoffs atMaturity) {
    this.payoff = payoff;
    this.model = model;
    this.payoffs = payoffs;
    this.atMaturity = atMaturity;
    names = new NameProbabilities(columns, payoff, model);
    start = new double[payoff.names];
    stride = new double[payoff.names];
    lanes = columns.copyOf(IntStream.range(0, ROW).asDoubleStream().toArray());
    inGroup = columns.elements(BLOCK);
    losses = columns.elements((long) model.dates * payoff.pools * BLOCK);
    clear = new Fill(losses, 0);
  }

  @Override
  public void refresh() {
    names.refresh();
  }

  @Override
  public void everyDate(long seed, double[] factors, double[] weights, int from) {
    arrange(seed, factors, weights, from);
    for (int date = 0; date < model.dates; date++) {
      simulate(date);
    }
  }

  @Override
  public int mostCopies() {
    return 1;
  }

  @Override
  public void atMaturity(long seed, double[] factors, double[] weights, int copies) {
    arrange(seed, factors, weights, 0);
    simulate(model.dates - 1);
  }

  @Override
  public void loadCopy(int copy, int copies) {
    MemorySegment.copy(
        losses,
        8L * (model.dates - 1) * payoff.pools * BLOCK,
        atMaturity.sums,
        0,
        8L * payoff.pools * BLOCK);
  }

  @Override
  public void loadRow(int row) {
    gather.run(row, row + 1);
  }

  private void arrange(long seed, double[] factors, double[] weights, int from) {
    for (int lane = 0; lane < ROW; lane++) {
      double sum = 0;
      for (int k = lane * ROWS; k < (lane + 1) * ROWS; k++) {
        sum += weights[from + k];
      }
      int chosen = lane * ROWS;
      for (double left = sum * Seeds.uniform(Seeds.at(seed, -1L - lane)) - weights[from + chosen];
          left > 0 && chosen < (lane + 1) * ROWS - 1;
          left -= weights[from + chosen]) {
        chosen++;
      }
      shared[lane] = factors[chosen];
      // The runs before this one have been read, so their weights may go.
      weights[from + lane] = sum / ROWS;
    }
    for (int row = 1; row < ROWS; row++) {
      System.arraycopy(weights, from, weights, from + row * ROW, ROW);
    }
    for (int name = 0; name < payoff.names; name++) {
      long bits = Seeds.at(seed, name);
      start[name] = (Hypercube.path(bits, 0) + Hypercube.offset(bits)) / BLOCK;
      stride[name] = (double) (Hypercube.path(bits, 1) - Hypercube.path(bits, 0)) / BLOCK;
    }
  }

  private void simulate(int date) {
    names.evaluate(date, shared);
    int first = date * payoff.pools * BLOCK;
    clear.run(first, first + payoff.pools * BLOCK);
    for (int g = 0; g < payoff.nameGroups.length; g++) {
      defaults.run(payoff.nameGroups[g].from, payoff.nameGroups[g].to);
      spread.runOn(g, first);
    }
  }

  /** The loss of a range of names on every path, two rows at a time. */
  private final class Defaults extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = 0; i < BLOCK / 2; i += step) {
        int lane = i & (ROW - 1);
        DoubleVector path = load(lanes, lane).add(splat(i - lane));
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = splat(0);
        for (int name = from; name < to; name += one) {
          long at = (long) names.rowAt[name] + lane;
          DoubleVector level = load(names.rows, at).sub(splat(0.5));
          DoubleVector loss = load(names.lossFactors, at).mul(splat(model.severity[name]));
          DoubleVector turns = fma(path, splat(stride[name]), splat(start[name]));
          DoubleVector centred = turns.sub(turns.add(splat(ROUNDER)).sub(splat(ROUNDER)));
          // Half a block on, an odd stride has added a half.
          DoubleVector opposite =
              centred.add(
                  splat(0.5).blend(splat(-0.5), centred.compare(VectorOperators.GT, splat(0))));
          sum0 = splat(0).blend(loss, centred.compare(VectorOperators.LT, level)).add(sum0);
          sum1 = splat(0).blend(loss, opposite.compare(VectorOperators.LT, level)).add(sum1);
        }
        store(inGroup, i, sum0);
        store(inGroup, i + BLOCK / 2L, sum1);
      }
    }
  }

  /** Adds one group's loss to its pools, among those that start at an element. */
  private final class Spread extends Kernel {
    @Override
    protected void pass(int from, int to) {
      NameGroup group = payoff.nameGroups[from];
      for (int j = 0; j < group.pools.length; j += one) {
        DoubleVector share = splat(group.shares[j]);
        long first = to + (long) group.pools[j] * BLOCK;
        for (long i = 0; i < BLOCK; i += step) {
          store(losses, first + i, fma(load(inGroup, i), share, load(losses, first + i)));
        }
      }
    }
  }

  /** For one row of paths. */
  private final class Gather extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (long pool = 0; pool < payoff.pools; pool += one) {
        for (int i = 0; i < payoffs.run; i += step) {
          store(
              payoffs.sums,
              pool * payoffs.run + i,
              load(
                  losses,
                  ((long) (i / ROW) * payoff.pools + pool) * BLOCK
                      + (long) from * ROW
                      + (i & (ROW - 1))));
        }
      }
    }
  }
}
