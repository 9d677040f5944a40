package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameAdjoints;
import dev.cdo2.simd.names.NameProbabilities;
import dev.cdo2.simd.names.NameSums;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * A pool's reverse passes, and the way from their slopes to the names' hazards, losses and betas.
 * It is built when first wanted.
 */
final class PoolAdjoint {
  private final Columns columns;
  private final PoolLattice lattice;
  private final NameProbabilities names;

  /** A row for each name: the slope in its chance, and that in its loss over its chance. */
  private final MemorySegment byChance;

  private final MemorySegment byLoss;
  private final NameAdjoints nameAdjoints;
  private final NameSums bySeverity;
  private final NameSums jumps;
  private final Kernel clearChances;
  private final Kernel clearLosses;
  private final Kernel losses = new Losses();
  private final Kernel survivors = new Survivors();
  private final Kernel series = new Series();
  private final MemorySegment derivatives;
  private final PoolLattice whole;
  private @Nullable RemovalSlopes removal;
  private @Nullable CellSlopes cells;
  private boolean stale = true;

  PoolAdjoint(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.columns = columns;
    this.lattice = lattice;
    this.names = names;
    int count = lattice.model.names;
    byChance = columns.rows(count);
    nameAdjoints = new NameAdjoints(columns, names, byChance);
    byLoss = names.lossMask == 0 ? columns.rows(count) : nameAdjoints.byLoss;
    bySeverity = new NameSums(columns, count);
    jumps = new NameSums(columns, count);
    clearChances = new Fill(byChance, 0);
    clearLosses = new Fill(byLoss, 0);
    derivatives = columns.rows(4);
    whole = PoolLattice.whole(lattice.model);
  }

  void marketMoved() {
    stale = true;
  }

  private CellSlopes cells() {
    if (cells == null) {
      cells = new CellSlopes(columns, lattice, names, byChance, byLoss);
    }
    return cells;
  }

  void onCells(Cells wanted, PoolLaw.Payoff payoff, double[] weights) {
    clearChances.run(0, lattice.model.names * ROW);
    clearLosses.run(0, lattice.model.names * ROW);
    cells().run(wanted, payoff, weights);
  }

  void jumps(Cells wanted, PoolLaw.Payoff payoff, double[] weights, double[] out, double[] atZero) {
    cells().jumps(wanted, payoff, weights, out, atZero);
  }

  void bySeries(double[] given) {
    Columns.write(given, derivatives);
    clearChances.run(0, lattice.model.names * ROW);
    clearLosses.run(0, lattice.model.names * ROW);
    series.run(lattice.firstLive, lattice.order.length);
  }

  /** False if the whole law lies on no lattice. */
  boolean byRemoval(
      double attach, double detach, double[] weights, boolean first, boolean withLosses) {
    if (stale) {
      whole.refresh();
    }
    if (!whole.onLattice) {
      return false;
    }
    if (removal == null) {
      removal = new RemovalSlopes(columns, whole, names, byChance, byLoss);
    }
    if (stale) {
      removal.refresh();
      stale = false;
    }
    clearChances.run(0, lattice.model.names * ROW);
    clearLosses.run(0, withLosses ? lattice.model.names * ROW : 0);
    removal.run(attach, detach, weights, first, withLosses);
    return true;
  }

  void keepSlopes() {
    losses.run(0, lattice.model.names);
    nameAdjoints.addAll();
  }

  void finishDate(int date, Gradient out) {
    nameAdjoints.finishDate(date, out);
    bySeverity.moveTo(out.loss, lattice.model.severityPerLoss);
  }

  void jumps(double[] out) {
    survivors.run(0, out.length);
    jumps.run(0, out.length);
    System.arraycopy(jumps.totals, 0, out, 0, out.length);
  }

  /**
   * Over a range of the lattice's order. The derivatives f1 to f4 of the mean without a name are
   * those with it, divided by the series of its own moments.
   */
  private final class Series extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from * ROW; i < to * ROW; i += step) {
        int name = lattice.order[i / ROW];
        long lane = i & (ROW - 1);
        DoubleVector w =
            load(names.lossFactors, (names.rowAt[name] & names.lossMask) + lane)
                .mul(splat(lattice.model.severity[name]));
        DoubleVector mean = load(names.rows, names.rowAt[name] + lane).mul(w).neg();
        DoubleVector half = w.mul(splat(0.5));
        DoubleVector third = w.mul(splat(1.0 / 3));
        DoubleVector f4 = load(derivatives, 3L * ROW + lane);
        DoubleVector f3 = fma(mean, f4, load(derivatives, 2L * ROW + lane));
        DoubleVector f2 = fma(mean, fma(half, f4, f3), load(derivatives, ROW + lane));
        DoubleVector inner = fma(third, f4, f3);
        DoubleVector slope = fma(half, inner, f2);
        DoubleVector f1 = fma(mean, slope, load(derivatives, lane));
        long own = (long) name * ROW + lane;
        store(byLoss, own, fma(w, slope, f1));
        store(
            byChance, own, fma(half, fma(third, fma(half.mul(splat(0.5)), f4, f3), f2), f1).mul(w));
      }
    }
  }

  /** Adds the slopes in the severities of a range of names. */
  private final class Losses extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int name = from; name < to; name += one) {
        DoubleVector sum = splat(0);
        for (long lane = 0; lane < ROW; lane += step) {
          sum =
              fma(
                  load(byLoss, (long) name * ROW + lane),
                  load(names.rows, names.rowAt[name] + lane),
                  sum);
        }
        long own = (long) name * STEP;
        store(
            bySeverity.lanes,
            own,
            fma(sum, splat(lattice.model.loss.perSeverity(name)), load(bySeverity.lanes, own)));
      }
    }
  }

  /** A default moves a mean by its slope in p, times 1 - p. Over a range of names. */
  private final class Survivors extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int name = from; name < to; name += one) {
        DoubleVector sum = splat(0);
        for (long lane = 0; lane < ROW; lane += step) {
          sum =
              fma(
                  load(byChance, (long) name * ROW + lane),
                  splat(1).sub(load(names.rows, names.rowAt[name] + lane)),
                  sum);
        }
        store(jumps.lanes, (long) name * STEP, sum);
      }
    }
  }
}
