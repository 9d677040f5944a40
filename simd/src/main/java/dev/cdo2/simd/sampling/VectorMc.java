package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Sampler;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simulation.FactorStrata;
import dev.cdo2.simulation.Seeds;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/**
 * Name-level simulation with paths across the lanes. The common factor comes from {@link
 * FactorStrata}, in rising order, so the paths of a {@link LatinNormals} block have nearly the same
 * factor. Lanes are summed in a fixed order, so the result is the same at every vector width.
 */
public final class VectorMc implements Sampler {
  private final Columns columns;
  private final Structure structure;
  private final int dates;
  private final Payoffs payoffs;
  private final PathLosses losses;
  private final FactorStrata strata;
  private final double[] pilot;
  private double[] factors = new double[LatinNormals.BLOCK];
  private double[] weights = new double[LatinNormals.BLOCK];

  public VectorMc(Columns columns, Structure structure, Portfolio portfolio) {
    this.columns = columns;
    this.structure = structure;
    dates = portfolio.dates;
    payoffs = new Payoffs(columns, structure, dates);
    losses = new PathLosses(columns, structure, portfolio, payoffs);
    strata = new FactorStrata(structure.width);
    pilot = new double[dates * structure.tranches];
  }

  @Override
  public void refresh(long seed) {
    losses.refresh();
    for (int bin = 0; bin < FactorStrata.BINS; bin++) {
      long binSeed = Seeds.at(seed, -1L - bin);
      FactorStrata.drawBin(bin, binSeed, 0, LatinNormals.BLOCK, 1, factors, weights);
      Arrays.fill(pilot, 0);
      simulate(binSeed, LatinNormals.BLOCK, pilot);
      strata.observe(bin, pilot);
    }
  }

  @Override
  public void add(long seed, int size, double[] sum) {
    if (factors.length < size) {
      factors = new double[size];
      weights = new double[size];
    }
    strata.draw(seed, size, factors, weights);
    simulate(seed, size, sum);
  }

  private void simulate(long seed, int size, double[] sum) {
    payoffs.clearTotals();
    for (int path = 0; path < size; path += ROW) {
      if (path % LatinNormals.BLOCK == 0) {
        losses.startBlock(Seeds.at(seed, -1L - path));
      }
      losses.run(factors, path);
      MemorySegment.copy(weights, path, payoffs.weight, ValueLayout.JAVA_DOUBLE, 0, ROW);
      payoffs.add();
    }
    for (int date = 0; date < dates; date++) {
      for (int t = 0; t < structure.tranches; t++) {
        for (int lane = 0; lane < ROW; lane++) {
          sum[date * structure.tranches + t] += payoffs.total(t, date, lane);
        }
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
