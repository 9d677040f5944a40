package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import static dev.cdo2.simd.sampling.Hypercube.offset;
import static dev.cdo2.simd.sampling.Hypercube.path;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.Seeds;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Every pool's loss by every date on a block of paths.
 *
 * <p>The names' own risks are a {@link Hypercube}. Only the
 * lowest slices can default, even on the block's worst path, and the others are never drawn.
 */
final class PathLosses {
  static final int BLOCK = DefaultPeriods.BLOCK;

  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final Payoffs payoffs;
  private final DefaultPeriods periods;
  private final NameGroup[] nameGroupOf;

  /** By path: the common factor, each outer factor, and their sum under one name's loadings. */
  private final double[] common = new double[BLOCK];

  private final double[][] outer;
  private final double[] systematic = new double[BLOCK];

  /** By draw of the list: where its path lies in {@link #inPeriod}. */
  private final int[] laneAt = new int[DefaultPeriods.CAPACITY];

  /** A stride that keeps C2 from splitting short loops, as in {@link Kernel}. */
  private final int one;

  /** By run of the list: the draws that count. */
  private final int[] counts = new int[DefaultPeriods.CAPACITY];

  /**
   * The loss in each period, by row of paths, pool, period and lane. One more period takes the
   * survivors.
   */
  private final double[] inPeriod;

  private final int poolSize;
  private final Kernel cumulate = new Cumulate();
  private double[] thresholds = new double[0];
  private int runs;

  PathLosses(Columns columns, ResolvedTrade payoff, FactorModel model, Payoffs payoffs) {
    this.payoff = payoff;
    this.model = model;
    this.payoffs = payoffs;
    one = 1;
    periods = new DefaultPeriods(columns, model);
    nameGroupOf = new NameGroup[payoff.names];
    Arrays.stream(payoff.nameGroups)
        .forEach(nameGroup -> Arrays.fill(nameGroupOf, nameGroup.from, nameGroup.to, nameGroup));
    outer = new double[model.outerFactors][BLOCK];
    poolSize = (model.dates + 1) * ROW;
    Limits.memory(
        "the simulation's table of pools and dates",
        8.0 * BLOCK / ROW * payoff.pools * poolSize,
        "use fewer of them");
    inPeriod = new double[BLOCK / ROW * payoff.pools * poolSize];
  }

  void refresh() {
    thresholds = model.thresholds();
  }

  

  /** Simulates the block of these standard normal factors, which rise. */
void simulate(long seed, double[] factors) {
    for (int k = 0; k < BLOCK; k++) {
      common[k] = model.copula.factor.fromNormal(factors[k]);
    }
    for (int f = 0; f < outer.length; f++) {
      long random = Seeds.at(seed, -1L - f);
      for (int slice = 0; slice < BLOCK; slice++) {
        outer[f][path(random, slice)] =
            Normal.quantile(Math.min(1 - 1e-16, (slice + offset(random)) / BLOCK));
      }
    }
    Arrays.fill(inPeriod, 0);
    for (int name = 0; name < payoff.names; name++) {
      for (int regime = 0; regime < model.regimes.length; regime++) {
        list(name, regime, Seeds.at(seed, name));
        if (periods.firstDraw[runs] > DefaultPeriods.CAPACITY - BLOCK) {
          scatter();
        }
      }
    }
    scatter();
  }

  /** Adds to the list the draws in which a name might default. */
  private void list(int name, int regime, long random) {
    double beta = model.beta[regime * payoff.names + name];
    double residual = model.residual[regime * payoff.names + name];
    double worst =
        outer.length == 0
            ? Math.min(beta * common[0], beta * common[BLOCK - 1])
            : combineFactors(name);
    double chance =
        model.copula.own.cdf((thresholds[(name + 1) * model.dates - 1] - worst) / residual);
    int count = (int) Math.ceil(chance * BLOCK - offset(random));
    if (count <= 0) {
      return;
    }
    int at = periods.firstDraw[runs];
    double[] byPath = outer.length == 0 ? common : systematic;
    double loading = outer.length == 0 ? beta : 1;
    int rowSize = payoff.pools * poolSize;
    for (int slice = 0; slice < count; slice += one) {
      int path = path(random, slice);
      periods.values[at + slice] = loading * byPath[path];
      laneAt[at + slice] = path / ROW * rowSize + path % ROW;
    }
    for (int slice = 0; model.regimes.length > 1 && slice < count; slice += one) {
      if (model.regime(Seeds.uniform(Seeds.at(random, slice))) != regime) {
        periods.values[at + slice] =
            Double.MAX_VALUE; // On this path the name is in another regime.
      }
    }
    periods.residuals[runs] = residual;
    periods.name[runs] = name;
    periods.offset[runs] = offset(random);

    counts[runs++] = count;
    periods.firstDraw[runs] = at + (count + STEP - 1) / STEP * STEP;
  }

  /** Fills {@link #systematic} and returns its least value. */
  private double combineFactors(int name) {
    for (int k = 0; k < BLOCK; k++) {
      systematic[k] = model.beta[name] * common[k];
    }
    for (int f = 0; f < outer.length; f++) {
      double loading = model.outerLoading[name * outer.length + f];
      double[] factor = outer[f];
      for (int k = 0; k < BLOCK; k++) {
        systematic[k] += loading * factor[k];
      }
    }
    double least = systematic[0];
    for (double value : systematic) {
      least = Math.min(least, value);
    }
    return least;
  }

  /** Adds the list's defaults to the pools, and empties it. */
  private void scatter() {
    periods.run(runs, thresholds);
    for (int r = 0; r < runs; r++) {
      int name = periods.name[r];
      NameGroup nameGroup = nameGroupOf[name];
      int first = periods.firstDraw[r];
      int end = first + counts[r];
      for (int j = 0; j < nameGroup.pools.length; j++) {
        int pool = nameGroup.pools[j] * poolSize;
        double loss = nameGroup.shares[j] * model.severity[name];
        for (int draw = first; draw < end; draw += one) {
          inPeriod[pool + laneAt[draw] + ROW * (int) periods.values[draw]] += loss;
        }
      }
    }
    runs = 0;
  }

  /** Fills the pools of the payoffs from one row of the block's paths. */
  void loadRow(int row) {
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
