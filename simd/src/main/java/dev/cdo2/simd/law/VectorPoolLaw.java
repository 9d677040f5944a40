package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.Clusters;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * The law of a pool's loss with the nodes across the lanes: classes on a lattice, or names on
 * cells.
 */
public final class VectorPoolLaw implements PoolLaw {
  private final Columns columns;
  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final ClassLattice classes;
  private final CellLattice cells;
  private final NodeLaw nodeLaw;
  private final LossMoments moments;

  /** A row for each of the strikes in hand. */
  private final MemorySegment found;

  private final Kernel puts = new Puts();
  private double[] strikes = new double[0];

  private @Nullable PoolAdjoint adjoint;

  /** The payoff says only which names there are. */
  public VectorPoolLaw(Columns columns, ResolvedTrade payoff, PoolLattice lattice) {
    this.columns = columns;
    this.lattice = lattice;
    names = new NameProbabilities(columns, payoff, lattice.model);
    classes = new ClassLattice(columns, lattice, names);
    cells = new CellLattice(columns, lattice, names);
    nodeLaw = new NodeLaw(lattice);
    moments = new LossMoments(columns, lattice, names);
    found = columns.rows(ROW);
  }

  @Override
  public void refresh() {
    names.refresh();
    lattice.refresh();
    classes.refresh();
    cells.refresh();
    moments.refresh();
    if (adjoint != null) {
      adjoint.marketMoved();
    }
  }

  @Override
  public void place(int date, double[] nodes, double[] mean, double[] variance) {
    names.evaluate(date, nodes);
    moments.write(mean, variance);
  }

  @Override
  public void clusters(Clusters out) {
    moments.write(out);
  }

  @Override
  public void puts(double[] strikes, int from, int to, double[] out) {
    this.strikes = strikes;
    classes.run(lattice.classes - 1);
    classes.sumToPuts();
    classes.counts.run(lattice.classes - 1);
    for (int first = from; first < to; first += ROW) {
      int end = Math.min(to, first + ROW);
      puts.run(first, end);
      MemorySegment.copy(found, ValueLayout.JAVA_DOUBLE, 0, out, first * ROW, (end - first) * ROW);
    }
  }

  @Override
  public int addProbabilities(double[] weights, double[] out) {
    classes.run(lattice.classes);
    for (int point = 0; point <= classes.top; point++) {
      double sum = 0;
      for (int node = 0; node < ROW; node++) {
        sum += weights[node] * get(classes.law, (point + 1L) * ROW + node);
      }
      out[point] += sum;
    }
    return classes.top;
  }

  @Override
  public void visit(Cells wanted, NodeLaw.Reader reader) {
    nodeLaw.noClass();
    if (lattice.apart) {
      classes.counts.run(0);
    }
    for (int node = 0, built = 0; node < ROW; node++) {
      if (wanted.count[node] > 0) {
        if (node >= built) {
          built = Math.min(ROW, node + STEP);
          cells.run(wanted, built - STEP);
        }
        cells.write(node, wanted, nodeLaw);
        if (lattice.apart) {
          writeClass(node);
        }
        reader.read(node, nodeLaw);
      }
    }
  }

  private void writeClass(int node) {
    DefaultCounts counts = classes.counts;
    int name = lattice.order[lattice.classFrom[0]];
    nodeLaw.classLoss =
        lattice.model.severity[name]
            * get(names.lossFactors, (long) (names.rowAt[name] & names.lossMask) + node);
    nodeLaw.fewest = counts.bottom;
    nodeLaw.most = counts.bottom - 1;
    for (int n = counts.bottom; n <= counts.top; n++) {
      nodeLaw.counts[n] = get(counts.law, (long) n * ROW + node);
      if (nodeLaw.counts[n] > counts.bound.negligible) {
        nodeLaw.fewest = nodeLaw.most < counts.bottom ? n : nodeLaw.fewest;
        nodeLaw.most = n;
      }
    }
  }

  private PoolAdjoint adjoint() {
    if (adjoint == null) {
      adjoint = new PoolAdjoint(columns, lattice, names);
    }
    return adjoint;
  }

  @Override
  public void reverse(Cells wanted, Payoff payoff, double[] weights) {
    adjoint().onCells(wanted, payoff, weights);
  }

  @Override
  public boolean reverse(
      double attach, double detach, double[] weights, boolean first, boolean withLosses) {
    return adjoint().byRemoval(attach, detach, weights, first, withLosses);
  }

  @Override
  public void reverse(double[] derivatives) {
    adjoint().bySeries(derivatives);
  }

  @Override
  public void keepSlopes() {
    adjoint().keepSlopes();
  }

  @Override
  public void finishDate(int date, Gradient out) {
    adjoint().finishDate(date, out);
  }

  @Override
  public void jumps(double[] out) {
    adjoint().jumps(out);
  }

  @Override
  public void jumps(Cells wanted, Payoff payoff, double[] weights, double[] out, double[] atZero) {
    adjoint().jumps(wanted, payoff, weights, out, atZero);
  }

  @Override
  public boolean givesAdjoints() {
    return true;
  }

  /**
   * For a range of strikes, the lattice's put at what each count of the last class leaves of it.
   */
  private final class Puts extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment law = classes.law;
      DefaultCounts counts = classes.counts;
      int top = classes.top;
      double stride = lattice.loss(lattice.classes - 1) / lattice.unit;
      for (int i = 0; i < (to - from) * ROW; i += 2 * step) {
        int lane = i & (ROW - 1);
        double room = strikes[from + i / ROW] / lattice.unit;
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        for (int n = 0; n <= counts.top && room > 0; n += one, room -= stride) {
          int point = Math.min((int) room, top);
          long at = (long) point * ROW + lane;
          long count = (long) n * ROW + lane;
          DoubleVector share = splat(room - point);
          DoubleVector lower = load(law, at);
          sum0 =
              fma(load(counts.law, count), fma(load(law, at + ROW).sub(lower), share, lower), sum0);
          lower = load(law, at + STEP);
          sum1 =
              fma(
                  load(counts.law, count + STEP),
                  fma(load(law, at + ROW + STEP).sub(lower), share, lower),
                  sum1);
        }
        store(found, i, sum0.mul(splat(lattice.unit)));
        store(found, (long) i + STEP, sum1.mul(splat(lattice.unit)));
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
