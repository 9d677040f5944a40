package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/** The pools' losses on a block of paths, with fixed recoveries. */
final class PathLosses implements PoolPaths {
  static final int BLOCK = DefaultPeriods.BLOCK;

  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final Payoffs payoffs;
  private final DefaultDraws draws;
  private final FinalLosses finals;
  private final Recombination recombination;
  private final int mostCopies;
  private final NameGroup[] nameGroupOf;

  /** A stride that keeps C2 from splitting short loops, as in {@link Kernel}. */
  private final int one;

  /**
   * The loss in each period, by row of paths, pool, period and lane. One more period takes the
   * survivors.
   */
  private final double[] inPeriod;

  private final int poolSize;
  private final Kernel cumulate = new Cumulate();

  PathLosses(
      Columns columns,
      ResolvedTrade payoff,
      FactorModel model,
      Payoffs payoffs,
      Payoffs atMaturity,
      boolean transformed) {
    this.payoff = payoff;
    this.model = model;
    this.payoffs = payoffs;
    one = 1;
    finals = new FinalLosses(payoff, model);
    recombination = new Recombination(columns, payoff, atMaturity);
    mostCopies = Recombination.bestParts(payoff, transformed);
    nameGroupOf = new NameGroup[payoff.names];
    Arrays.stream(payoff.nameGroups)
        .forEach(nameGroup -> Arrays.fill(nameGroupOf, nameGroup.from, nameGroup.to, nameGroup));

    poolSize = (model.dates + 1) * ROW;
    Limits.memory(
        "the simulation's table of pools and dates",
        8.0 * BLOCK / ROW * payoff.pools * poolSize,
        "use fewer of them");
    inPeriod = new double[BLOCK / ROW * payoff.pools * poolSize];
    draws = new DefaultDraws(columns, payoff, model, payoff.pools * poolSize, this::scatter);
  }

  @Override
  public void refresh() {
    draws.refresh();
    finals.refresh();
  }

  @Override
  public void everyDate(long seed, double[] factors, double[] weights, int from) {
    Arrays.fill(inPeriod, 0);
    draws.simulate(seed, factors);
  }

  @Override
  public int mostCopies() {
    return mostCopies;
  }

  @Override
  public void atMaturity(long seed, double[] factors, double[] weights, int copies) {
    finals.simulate(seed, factors, copies, recombination);
  }

  @Override
  public void loadCopy(int copy, int copies) {
    recombination.write(copy, copies);
  }

  /** Adds the list's defaults to the pools. */
  private void scatter() {
    DefaultPeriods periods = draws.periods;
    int[] laneAt = draws.laneAt;
    for (int r = 0; r < draws.runs; r++) {
      int name = periods.name[r];
      NameGroup nameGroup = nameGroupOf[name];
      int first = periods.firstDraw[r];
      int end = first + draws.counts[r];
      for (int j = 0; j < nameGroup.pools.length; j++) {
        int pool = nameGroup.pools[j] * poolSize;
        double loss = nameGroup.shares[j] * model.severity[name];
        for (int draw = first; draw < end; draw += one) {
          inPeriod[pool + laneAt[draw] + ROW * (int) periods.values[draw]] += loss;
        }
      }
    }
  }

  @Override
  public void loadRow(int row) {
    for (int pool = 0; pool < payoff.pools; pool++) {
      MemorySegment.copy(
          inPeriod,
          (row * payoff.pools + pool) * poolSize,
          payoffs.sums,
          ValueLayout.JAVA_DOUBLE,
          8L * pool * payoffs.run,
          payoffs.run);
    }
    cumulate.run(0, payoff.pools * ROW);
  }

  /** Turns losses in each period into losses by each date. */
  private final class Cumulate extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector sum = splat(0);
        long start = (long) (i / ROW) * payoffs.run + (i & (ROW - 1));
        for (long at = start; at < start + payoffs.run; at += (long) ROW * one) {
          sum = load(payoffs.sums, at).add(sum);
          store(payoffs.sums, at, sum);
        }
      }
    }
  }
}
