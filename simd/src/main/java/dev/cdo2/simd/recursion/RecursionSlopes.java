package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.through;
import static dev.cdo2.simd.lanes.Lanes.total;

import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameAdjoints;
import dev.cdo2.simd.names.NameProbabilities;
import dev.cdo2.simd.names.NameSums;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Every name's derivatives and jump to default in a plain CDO, from a {@link RemovalSeries}. */
final class RecursionSlopes {
  /** Minus the log of a chance that counts as none. */
  private static final double SURE = 35;

  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final RemovalSeries series;
  private final MemorySegment byProbability;
  private final NameAdjoints nameAdjoints;
  private final NameSums bySeverity;

  /** By kind of name: what its default adds to the tranche in hand, in units of the lattice. */
  private final double[] jumps;

  private final Kernel clear;
  private final Kernel probabilitySlopes = new ProbabilitySlopes();
  private final Kernel lossSlopes = new LossSlopes();
  private final Kernel survivors = new Survivors();

  RecursionSlopes(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.lattice = lattice;
    this.names = names;
    int count = lattice.order.length;
    series = new RemovalSeries(columns, lattice, names);
    byProbability = columns.rows(count);
    nameAdjoints = new NameAdjoints(columns, names.names, names.kernel, byProbability);
    bySeverity = new NameSums(columns, count);
    jumps = new double[count];
    clear = new Fill(byProbability, 0);
  }

  void refresh() {
    series.refresh();
  }

  /**
   * Whether the pool is all but sure to lose more than a strike, whatever one name does: P(L < m -
   * t) <= exp(-t^2 / 2 w m), for a mean m and a largest loss w.
   */
  private boolean isSureToPass(double level) {
    double largest = 0;
    for (double each : lattice.model.severity) {
      largest = Math.max(largest, each);
    }
    for (int node = ROW - 1; node >= 0; node--) {
      double mean = 0;
      for (int name = 0; name < names.rowAt.length; name++) {
        mean += lattice.model.severity[name] * get(names.rows, (long) names.rowAt[name] + node);
      }
      if (mean - Math.sqrt(2 * SURE * largest * mean) <= level + 2 * largest) {
        return false;
      }
    }
    return true;
  }

  void addGradient(int tranche, double[] nodeWeights) {
    if (isSureToPass(lattice.strikes[lattice.detachStrike[tranche]])) {
      return;
    }
    series.start(nodeWeights);
    clear.run(0, lattice.order.length * ROW);
    series.byProbability(tranche);
    probabilitySlopes.run(0, series.kinds);
    series.byLoss(tranche);
    lossSlopes.run(0, series.kinds);
    for (int batch = 0; batch < names.names.batches.count; batch++) {
      names.kernel.run(batch);
      nameAdjoints.add(batch, 0);
    }
  }

  void finishDate(int date, Gradient out) {
    nameAdjoints.finishDate(date, out);
    bySeverity.moveTo(out.loss, lattice.model.severityPerLoss);
  }

  void addJumps(int date, double[] nodeWeights, Jumps out) {
    if (isSureToPass(lattice.strikes[lattice.strikes.length - 1])) {
      return;
    }
    series.start(nodeWeights);
    int tranches = lattice.payoff.tranches;
    for (int t = 0; t < tranches; t++) {
      series.byProbability(t);
      survivors.run(0, series.kinds);
      for (int kind = 0; kind < series.kinds; kind++) {
        for (int i = series.kindFrom[kind]; i < series.kindTo[kind]; i++) {
          out.change[lattice.order[i]][date * tranches + t] += jumps[kind] * lattice.unit;
        }
      }
    }
  }

  /** Gives each name of a range of kinds its row. */
  private final class ProbabilitySlopes extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int at = from * ROW; at < to * ROW; at += step) {
        DoubleVector slope = load(series.found, at).mul(splat(lattice.unit));
        for (int i = series.kindFrom[at / ROW]; i < series.kindTo[at / ROW]; i += one) {
          store(byProbability, (long) lattice.order[i] * ROW + (at & (ROW - 1)), slope);
        }
      }
    }
  }

  /** Adds to the sum of each name of a range of kinds. */
  private final class LossSlopes extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int kind = from; kind < to; kind += one) {
        DoubleVector sum = splat(0);
        for (int at = kind * ROW; at < (kind + 1) * ROW; at += step) {
          sum = fma(load(series.found, at), load(names.rows, through(series.rowAt, at)), sum);
        }
        for (int i = series.kindFrom[kind]; i < series.kindTo[kind]; i += one) {
          long own = (long) lattice.order[i] * STEP;
          store(bySeverity.lanes, own, load(bySeverity.lanes, own).add(sum));
        }
      }
    }
  }

  /** A default moves a loss by its slope in p, times 1 - p. Over a range of kinds. */
  private final class Survivors extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int kind = from; kind < to; kind += one) {
        DoubleVector sum = splat(0);
        for (int at = kind * ROW; at < (kind + 1) * ROW; at += step) {
          DoubleVector alive = splat(1).sub(load(names.rows, through(series.rowAt, at)));
          sum = fma(load(series.found, at), alive, sum);
        }
        jumps[kind] = total(sum);
      }
    }
  }
}
