package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.model.Edges;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Outcomes;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/**
 * The pools' losses on a block of paths, where losses are {@link Outcomes}. Every path starts as
 * one with no default, and each default then puts its own outcomes in.
 */
final class OutcomePaths implements PoolPaths {
  private static final int BLOCK = DefaultPeriods.BLOCK;

  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final Edges thresholds;
  private final Outcomes outcomes;
  private final Payoffs byDate;
  private final Payoffs atMaturity;
  private final DefaultDraws draws;

  /** By name and date, what it adds if it survives; and by pool and date, the sum of those. */
  private final double[] surviving;

  private final double[] base;

  /** By row of paths, pool, date and lane. */
  private final double[] losses;

  private final int poolSize;
  private int firstDate;

  OutcomePaths(
      Columns columns,
      ResolvedTrade payoff,
      FactorModel model,
      Payoffs byDate,
      Payoffs atMaturity) {
    this.payoff = payoff;
    this.model = model;
    this.byDate = byDate;
    this.atMaturity = atMaturity;
    thresholds = model.loss.edges();
    outcomes = model.loss.newOutcomes();
    poolSize = model.dates * ROW;
    Limits.memory(
        "the simulation's table of pools and dates",
        8.0 * BLOCK * payoff.pools * model.dates,
        "use fewer of them");
    losses = new double[BLOCK / ROW * payoff.pools * poolSize];
    surviving = new double[payoff.names * model.dates];
    base = new double[payoff.pools * model.dates];
    draws = new DefaultDraws(columns, payoff, model, payoff.pools * poolSize, this::scatter);
  }

  @Override
  public void refresh() {
    draws.refresh();
    thresholds.prepare();
    Arrays.fill(base, 0);
    for (NameGroup group : payoff.nameGroups) {
      for (int at = group.from * model.dates; at < group.to * model.dates; at++) {
        surviving[at] =
            model.loss.onPath(
                at / model.dates, at % model.dates, 0, Double.POSITIVE_INFINITY, outcomes);
        for (int j = 0; j < group.pools.length; j++) {
          base[group.pools[j] * model.dates + at % model.dates] += group.shares[j] * surviving[at];
        }
      }
    }
  }

  private void simulate(long seed, double[] factors, int from) {
    firstDate = from;
    for (int row = 0; row < losses.length / ROW; row++) {
      Arrays.fill(losses, row * ROW, (row + 1) * ROW, base[row % base.length]);
    }
    draws.simulate(seed, factors);
  }

  @Override
  public void everyDate(long seed, double[] factors, double[] weights, int from) {
    simulate(seed, factors, 0);
  }

  @Override
  public int mostCopies() {
    return 1;
  }

  @Override
  public void atMaturity(long seed, double[] factors, double[] weights, int copies) {
    simulate(seed, factors, model.dates - 1);
  }

  /** A name's outcomes on a date serve all its draws. */
  private void scatter() {
    DefaultPeriods periods = draws.periods;
    for (int r = 0; r < draws.runs; r++) {
      int name = periods.name[r];
      NameGroup group = payoff.groupOf(name);
      for (int date = firstDate; date < model.dates; date++) {
        int count = model.loss.outcomes(name, date, outcomes).count;
        for (int draw = periods.firstDraw[r], end = draw + draws.counts[r]; draw < end; draw++) {
          if (periods.values[draw] <= date) {
            int s = 0;
            while (s < count && periods.latent(draw) >= thresholds.at(name, outcomes.edge[s])) {
              s++;
            }
            double change =
                (s < count ? outcomes.value[s] : 0) - surviving[name * model.dates + date];
            for (int j = 0; j < group.pools.length; j++) {
              losses[draws.laneAt[draw] + group.pools[j] * poolSize + date * ROW] +=
                  group.shares[j] * change;
            }
          }
        }
      }
    }
  }

  @Override
  public void loadRow(int row) {
    MemorySegment.copy(
        losses,
        row * payoff.pools * poolSize,
        byDate.sums,
        ValueLayout.JAVA_DOUBLE,
        0,
        payoff.pools * poolSize);
  }

  @Override
  public void loadCopy(int copy, int copies) {
    for (int run = 0; run < losses.length / poolSize; run++) {
      long at = (long) (run % payoff.pools) * BLOCK + (long) (run / payoff.pools) * ROW;
      MemorySegment.copy(
          losses,
          (run + 1) * poolSize - ROW,
          atMaturity.sums,
          ValueLayout.JAVA_DOUBLE,
          8L * at,
          ROW);
    }
  }
}
