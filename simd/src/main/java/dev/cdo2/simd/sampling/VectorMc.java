package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.FactorStrata;
import dev.cdo2.internal.spi.PoolTransform;
import dev.cdo2.internal.spi.Sampler;
import dev.cdo2.internal.spi.Seeds;
import dev.cdo2.simd.lanes.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/**
 * Name-level simulation with paths across the lanes. The common factor comes from {@link
 * FactorStrata}, in rising order, so the paths of a block have nearly the same factor. Lanes are
 * summed in a fixed order, so the result is the same at every vector width.
 */
public final class VectorMc implements Sampler {
  private static final int BLOCK = PathLosses.BLOCK;

  private final Columns columns;
  private final ResolvedTrade payoff;
  private final int dates;
  private final Payoffs payoffs;
  private final @Nullable PoolTransform transform;
  private final PathLosses losses;
  private final FactorStrata strata;
  private double[] factors = new double[BLOCK];
  private double[] weights = new double[BLOCK];

  public VectorMc(
      Columns columns, ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    this.transform = transform;
    this.columns = columns;
    this.payoff = payoff;
    dates = model.dates;
    payoffs = new Payoffs(columns, payoff, dates);
    losses = new PathLosses(columns, payoff, model, payoffs);
    strata = new FactorStrata(payoff);
  }

  @Override
  public void refresh(long seed, boolean replan) {
    losses.refresh();
    if (replan) {
      pilot(seed);
    }
  }

  /** Runs one block in each bin of the factor. */
  private void pilot(long seed) {
    strata.clear();
    for (int bin = 0; bin < FactorStrata.BINS; bin++) {
      long binSeed = Seeds.at(seed, -1L - bin);
      FactorStrata.drawBin(bin, binSeed, 0, BLOCK, 1, factors, weights);
      losses.simulate(Seeds.at(binSeed, -1), factors, 0);
      for (int row = 0; row < BLOCK / ROW; row++) {
        pay(row, Seeds.at(binSeed, -2L - row));
        for (int lane = 0; lane < ROW; lane++) {
          strata.observe(
              bin, payoffs.top(dates / 2, lane), payoffs.top(dates - 1, lane), 1.0 / BLOCK);
        }
      }
    }
    strata.allocate();
  }

  @Override
  public void add(long seed, int size, double[] sum) {
    if (factors.length < size) {
      factors = new double[size];
      weights = new double[size];
    }
    strata.draw(seed, size, factors, weights);
    payoffs.clearTotals();
    for (int path = 0; path < size; path += ROW) {
      if (path % BLOCK == 0) {
        losses.simulate(Seeds.at(seed, -1L - path), factors, path);
      }
      MemorySegment.copy(weights, path, payoffs.weight, ValueLayout.JAVA_DOUBLE, 0, ROW);
      pay(path % BLOCK / ROW, Seeds.at(seed, -2L - path));
    }
    for (int date = 0; date < dates; date++) {
      for (int t = 0; t < payoff.tranches; t++) {
        for (int lane = 0; lane < ROW; lane++) {
          sum[date * payoff.tranches + t] += payoffs.total(t, date, lane);
        }
      }
    }
  }

  private void pay(int row, long seed) {
    losses.loadRow(row);
    for (int lane = 0; transform != null && lane < ROW; lane++) {
      double rounding = Seeds.uniform(Seeds.at(seed, lane));
      double rank = Seeds.uniform(Seeds.at(seed, ROW + lane));
      for (int date = 0; date < dates; date++) {
        payoffs.transform(transform, date, date * ROW + lane, rounding, rank);
      }
    }
    payoffs.add();
  }

  @Override
  public void close() {
    columns.close();
  }
}
