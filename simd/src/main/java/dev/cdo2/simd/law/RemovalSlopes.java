package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Every name's slopes of a tranche on a whole lattice, from a {@link RemovalSeries}. */
final class RemovalSlopes {
  private final PoolLattice lattice;
  private final RemovalSeries series;
  private final Spread chances;
  private final Spread losses;

  /**
   * It writes a row for each name of a class: the slope in its chance, and that in its loss over
   * its chance.
   */
  RemovalSlopes(
      Columns columns,
      PoolLattice lattice,
      NameProbabilities names,
      MemorySegment byChance,
      MemorySegment byLoss) {
    this.lattice = lattice;
    series = new RemovalSeries(columns, lattice, names);
    chances = new Spread(byChance, true);
    losses = new Spread(byLoss, false);
  }

  void refresh() {
    series.refresh();
  }

  void run(double attach, double detach, double[] weights, boolean first, boolean withLosses) {
    if (first) {
      series.start(weights);
    }
    series.byProbability(attach, detach);
    chances.run(0, series.kinds * ROW);
    if (withLosses) {
      series.byLoss(attach, detach);
      losses.run(0, series.kinds * ROW);
    }
  }

  /** Gives each name its kind's row, over a range of those rows' elements. */
  private final class Spread extends Kernel {
    private final MemorySegment out;
    private final boolean inUnits;

    Spread(MemorySegment out, boolean inUnits) {
      this.out = out;
      this.inUnits = inUnits;
    }

    @Override
    protected void pass(int from, int to) {
      DoubleVector scale = splat(inUnits ? lattice.unit : 1);
      for (int at = from; at < to; at += step) {
        DoubleVector slope = load(series.found, at).mul(scale);
        for (int i = series.kindFrom[at / ROW]; i < series.kindTo[at / ROW]; i += one) {
          store(out, (long) lattice.order[i] * ROW + (at & (ROW - 1)), slope);
        }
      }
    }
  }
}
