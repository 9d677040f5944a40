package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.sampling.Hypercube.offset;
import static dev.cdo2.simd.sampling.Hypercube.path;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The defaults on a block of paths, a list at a time.
 *
 * <p>The names' own risks are a {@link Hypercube}. Only the lowest slices can default, even on the
 * block's worst path, and the others are never drawn.
 */
final class DefaultDraws {
  private static final int BLOCK = Hypercube.BLOCK;

  final DefaultPeriods periods;

  /** By draw of the list: its path's row times the row size, plus its lane. */
  final int[] laneAt = new int[DefaultPeriods.CAPACITY];

  /** By run of the list: the draws that count. */
  final int[] counts = new int[DefaultPeriods.CAPACITY];

  int runs;
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final int rowSize;
  private final Runnable taker;

  /** By path: the common factor, each outer factor, and their sum under one name's loadings. */
  private final double[] common = new double[BLOCK];

  private final double[][] outer;
  private final double[] systematic = new double[BLOCK];

  /** A stride that keeps C2 from splitting short loops, as in {@link Kernel}. */
  private final int one;

  private double[] thresholds = new double[0];

  /** By name: the last date by which its default matters. A later one may be left out. */
  IntUnaryOperator lastDate;

  /** The name whose loadings were last combined on this block, and the least that they gave. */
  private int combined;

  private double least;

  /** The taker is run on each full list. */
  DefaultDraws(
      Columns columns, ResolvedTrade payoff, FactorModel model, int rowSize, Runnable taker) {
    this.payoff = payoff;
    this.model = model;
    this.rowSize = rowSize;
    this.taker = taker;
    lastDate = _ -> model.dates - 1;
    one = 1;
    periods = new DefaultPeriods(columns, model);
    outer = new double[model.outerFactors][BLOCK];
  }

  void refresh() {
    thresholds = model.thresholds();
  }

  /** Simulates the block of these standard normal factors, which rise. */
  void simulate(long seed, double[] factors) {
    combined = -1;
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
    for (int name = 0; name < payoff.names; name++) {
      for (int regime = 0; regime < model.regimes.length; regime++) {
        list(name, regime, Seeds.at(seed, name));
        if (periods.firstDraw[runs] > DefaultPeriods.CAPACITY - BLOCK) {
          drain();
        }
      }
    }
    drain();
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
        model.copula.own.cdf(
            (thresholds[name * model.dates + lastDate.applyAsInt(name)] - worst) / residual);
    int count = (int) Math.ceil(chance * BLOCK - offset(random));
    if (count <= 0) {
      return;
    }
    int at = periods.firstDraw[runs];
    double[] byPath = outer.length == 0 ? common : systematic;
    double loading = outer.length == 0 ? beta : 1;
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

  void writeSystematic(int name, double[] out) {
    combined = -1;
    var _ = combineFactors(name);
    System.arraycopy(systematic, 0, out, 0, BLOCK);
  }

  /**
   * Fills {@link #systematic} and returns its least value. Neighbours often have the same loadings.
   */
  private double combineFactors(int name) {
    if (combined >= 0
        && model.beta[combined] == model.beta[name]
        && Arrays.equals(
            model.outerLoading,
            combined * outer.length,
            (combined + 1) * outer.length,
            model.outerLoading,
            name * outer.length,
            (name + 1) * outer.length)) {
      return least;
    }
    combined = name;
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
    least = systematic[0];
    for (double value : systematic) {
      least = Math.min(least, value);
    }
    return least;
  }

  private void drain() {
    periods.run(runs, thresholds);
    taker.run();
    runs = 0;
  }
}
