package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.FactorStrata;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.FixedLoss;
import dev.cdo2.internal.model.MarkedDownLoss;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.model.SteppedLoss;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.Sampler;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.special.Logarithm;
import dev.cdo2.simd.special.TailQuantile;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * Name-level simulation with paths across the lanes. The common factor comes from {@link
 * FactorStrata}, in rising order, so the paths of a block have nearly the same factor. Lanes are
 * summed in a fixed order, so the result is the same at every vector width.
 *
 * <p>A spread rests mostly on the loss at maturity, so most paths are followed to that date alone,
 * where {@link Recombination} makes copies of them. An earlier date's loss comes from the rest,
 * plus a share of what all the paths changed at maturity. The share is fixed beforehand, so this
 * adds no bias.
 */
public final class VectorMc implements Sampler {
  private static final int BLOCK = Hypercube.BLOCK;

  /** One block in this many follows every date, in estimates of at least so many blocks. */
  private static final int EVERY_DATE_IN = 4;

  private static final int FEWEST_BLOCKS = 4;

  /** Copies share their factors. An estimate keeps this many apart, a few for each bin. */
  private static final int FEWEST_FACTORS = 200;

  /**
   * A path with n copies is weighted as n to this power paths without. Any power is unbiased; this
   * one gave the least error on market-225.
   */
  private static final double WORTH = 0.3;

  private final Columns columns;
  private final ResolvedTrade payoff;

  private final int dates;
  private final @Nullable PoolTransform transform;
  private final PoolPaths losses;
  private final boolean oneFactor;

  /** One row of paths with a run for each date; and one run of a whole block. */
  private final Payoffs byDate;

  private final Payoffs atMaturity;
  private final FactorStrata strata;

  /** By date, that share: the pilot's loss over all the tranches, against that at maturity. */
  private final double[] shareOfFinal;

  private final MemorySegment levels;
  private final MemorySegment normals;
  private final Kernel[] quantiles;
  private final double[] block = new double[BLOCK];
  private final double[] blockChances = new double[BLOCK];
  private final double[] blockWeights = new double[BLOCK];
  private double[] chances = new double[BLOCK];
  private double[] weights = new double[BLOCK];

  public VectorMc(
      Columns columns, ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    this.transform = transform;
    this.columns = columns;
    this.payoff = payoff;

    dates = model.dates;
    byDate = new Payoffs(columns, payoff, dates, false);
    atMaturity = new Payoffs(columns, payoff, BLOCK / ROW, true);
    losses =
        switch (model.loss) {
          case FixedLoss _ ->
              new PathLosses(columns, payoff, model, byDate, atMaturity, transform != null);
          case MarkedDownLoss _ -> new MarkedPaths(columns, payoff, model, byDate, atMaturity);
          case SteppedLoss _ -> new OutcomePaths(columns, payoff, model, byDate, atMaturity);
        };
    oneFactor = model.outerFactors == 0;
    strata = new FactorStrata(payoff);
    shareOfFinal = new double[dates];

    levels = columns.elements(BLOCK);
    normals = columns.elements(BLOCK);
    quantiles =
        new Kernel[] {
          new SmallerTails(),
          new Logarithm(normals, normals),
          new TailQuantile(normals, levels, 0.5)
        };
  }

  @Override
  public void refresh(long seed, boolean replan) {
    losses.refresh();

    if (replan) {
      pilot(seed);
    }
  }

  @Override
  public void follow(Sampler planned, long seed) {
    VectorMc other = (VectorMc) planned;
    losses.refresh();
    strata.follow(other.strata);
    System.arraycopy(other.shareOfFinal, 0, shareOfFinal, 0, dates);
  }

  /** Runs one block in each bin of the factor. */
  private void pilot(long seed) {
    strata.clear();
    byDate.clearTotals();
    for (int bin = 0; bin < FactorStrata.BINS; bin++) {
      long binSeed = Seeds.at(seed, -1L - bin);
      FactorStrata.drawBin(bin, binSeed, 0, BLOCK, FactorStrata.mass(bin), chances, weights);
      losses.everyDate(Seeds.at(binSeed, -1), factors(chances, 0), weights, 0);
      for (int row = 0; row < BLOCK / ROW; row++) {
        pay(row * ROW, Seeds.at(binSeed, -2));
        for (int lane = 0; lane < ROW; lane++) {
          strata.observe(
              bin, byDate.top(dates / 2, lane), byDate.top(dates - 1, lane), 1.0 / BLOCK);
        }
      }
    }
    strata.allocate();
    for (int date = dates - 1; date >= 0; date--) {
      shareOfFinal[date] = 0;
      for (int t = 0; t < payoff.tranches; t++) {
        shareOfFinal[date] +=
            Math.min(1, total(byDate, t, date) / (total(byDate, t, dates - 1) + Double.MIN_NORMAL))
                / payoff.tranches;
      }
    }
    shareOfFinal[dates - 1] = 1;
  }

  /** The normal factors of the block that starts at a path. */
  private double[] factors(double[] below, int path) {
    MemorySegment.copy(below, path, levels, ValueLayout.JAVA_DOUBLE, 0, BLOCK);
    for (Kernel pass : quantiles) {
      pass.run(0, BLOCK);
    }
    Columns.read(normals, block, BLOCK);
    return block;
  }

  /**
   * Turns each level into the chance of a higher factor, and writes the smaller of its two tails.
   */
  private final class SmallerTails extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector below = load(levels, i);
        DoubleVector above = splat(1).sub(below);
        store(levels, i, above);
        store(normals, i, min(below, above));
      }
    }
  }

  private static double total(Payoffs payoffs, int tranche, int row) {
    double sum = 0;
    for (int lane = 0; lane < ROW; lane++) {
      sum += payoffs.total(tranche, row, lane);
    }
    return sum;
  }

  @Override
  public void add(long seed, int size, double[] sum) {
    if (chances.length < size) {
      chances = new double[size];
      weights = new double[size];
    }
    int everyDate =
        size < FEWEST_BLOCKS * BLOCK || !oneFactor
            ? size
            : BLOCK * Math.ceilDiv(size, BLOCK * EVERY_DATE_IN);
    followEveryDate(seed, everyDate);
    int rest = size - everyDate;
    int copies = Integer.highestOneBit(Math.clamp(rest / FEWEST_FACTORS, 1, losses.mostCopies()));
    followMaturity(Seeds.at(seed, Long.MAX_VALUE), rest, copies);
    double worth = Math.pow(copies, WORTH);
    for (int t = 0; t < payoff.tranches; t++) {
      double change = -total(byDate, t, dates - 1) * rest / everyDate;
      for (int row = 0; row < BLOCK / ROW; row++) {
        change += total(atMaturity, t, row);
      }
      change *= size * worth / (everyDate + rest * worth);
      for (int date = 0; date < dates; date++) {
        sum[date * payoff.tranches + t] +=
            total(byDate, t, date) * size / everyDate + shareOfFinal[date] * change;
      }
    }
  }

  private void followEveryDate(long seed, int size) {
    strata.draw(seed, size, chances, weights);
    byDate.clearTotals();
    for (int path = 0; path < size; path += ROW) {
      if (path % BLOCK == 0) {
        losses.everyDate(Seeds.at(seed, -1L - path), factors(chances, path), weights, path);
      }
      pay(path, Seeds.at(seed, -2L - (long) (path / BLOCK) * BLOCK));
    }
  }

  private void followMaturity(long seed, int size, int copies) {
    atMaturity.clearTotals();
    int inBlock = BLOCK / copies;
    if (size > 0) {
      strata.draw(seed, size / copies, chances, weights);
    }
    for (int path = 0; path < size; path += BLOCK) {
      for (int k = 0; k < BLOCK; k++) {
        blockChances[k] = chances[path / copies + (k & (inBlock - 1))];
        blockWeights[k] = weights[path / copies + (k & (inBlock - 1))] / copies;
      }
      losses.atMaturity(Seeds.at(seed, -1L - path), factors(blockChances, 0), blockWeights, copies);
      Columns.write(blockWeights, atMaturity.weight);
      for (int copy = 0; copy < copies; copy++) {
        losses.loadCopy(copy, copies);
        long copySeed = Seeds.at(seed, -2L - path - copy);
        for (int k = 0; transform != null && k < BLOCK; k++) {
          atMaturity.transform(
              transform, dates - 1, k, uniform(copySeed, 0, k), uniform(copySeed, 1, k));
        }
        atMaturity.add();
      }
    }
  }

  /** One of a path's further uniform numbers, which are a Latin hypercube over the block too. */
  private static double uniform(long blockSeed, int which, int path) {
    long bits = Seeds.at(blockSeed, which);
    return (Hypercube.path(bits, path) + Hypercube.offset(bits)) / BLOCK;
  }

  /** Adds the row of paths that starts at one. */
  private void pay(int path, long blockSeed) {
    losses.loadRow(path % BLOCK / ROW);
    for (int lane = 0; transform != null && lane < ROW; lane++) {
      double rounding = uniform(blockSeed, 0, path + lane);
      double rank = uniform(blockSeed, 1, path + lane);
      for (int date = 0; date < dates; date++) {
        byDate.transform(transform, date, date * ROW + lane, rounding, rank);
      }
    }
    MemorySegment.copy(weights, path, byDate.weight, ValueLayout.JAVA_DOUBLE, 0, ROW);
    byDate.add();
  }

  @Override
  public void close() {
    columns.close();
  }
}
