package dev.cdo2.simd.law;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.Clusters;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.SectorLattice;
import dev.cdo2.internal.lattice.SectorNodes;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.names.OutcomeChances;
import dev.cdo2.simd.names.OutcomeKernels;
import dev.cdo2.simd.names.Taps;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The law of a pool whose names are in sectors, with the nodes of the common factor across the
 * lanes. A sector's {@link SectorParts} are averaged into the taps of one name, and the sectors are
 * convolved.
 */
public final class SectorLaw implements PoolLaw {
  private static final int NODES = Panel.NODES;

  /** A tap whose chance is below this at every node is left out. */
  private static final double NEGLIGIBLE = 1e-13;

  private final Columns columns;
  private final SectorLattice lattice;
  private final SectorNodes nodes;
  private final int sectors;
  private final OutcomeKernels math;
  private final OutcomeChances names;
  private final OutcomeSums sums;
  private final NodeLaw nodeLaw;

  /** Strikes may take cells of several sizes on each row, so a few are kept. */
  private final SectorParts[] kept = new SectorParts[4];

  private int oldest;

  /** By sector and node, on the date in hand: its mean loss, and its mean square. */
  private final double[][] means;

  private final double[][] squares;
  private final double[] ones;
  private final double[] cumulants = new double[4 * NODES];
  private final double[] mean = new double[NODES];
  private final double[] row = new double[3 * NODES];
  private final double[] besides = new double[3 * NODES];
  private Taps taps = new Taps(1);

  /**
   * The law before each sector and after the last, or only the latest two; so many elements apart.
   */
  private double[] laws = {};

  private int date = -1;
  private @Nullable Reverse reverse;

  public SectorLaw(Columns columns, SectorLattice lattice) {
    this.columns = columns;
    this.lattice = lattice;
    nodes = lattice.nodes;
    sectors = nodes.members.length;
    math = new OutcomeKernels(columns);
    int most = Arrays.stream(nodes.members).mapToInt(each -> each.length).max().orElseThrow();
    names = new OutcomeChances(nodes.model, math, most);
    sums = new OutcomeSums(names, math);
    nodeLaw = new NodeLaw(lattice);
    Arrays.setAll(kept, _ -> new SectorParts(lattice));
    means = new double[sectors][nodes.count];
    squares = new double[sectors][nodes.count];
    ones = DoubleStream.generate(() -> 1).limit(4L * most).toArray();
  }

  @Override
  public void refresh() {
    lattice.refresh();
    date = -1;
  }

  private void turnTo(int wanted) {
    date = wanted;
    oldest = 0;
    for (SectorParts each : kept) {
      each.forget();
    }
    for (int sector = 0; sector < sectors; sector++) {
      names.refresh(lattice.live(sector, names.names));
      for (int first = 0; first < nodes.count; first += NODES) {
        names.place(date, nodes.row(first));
        Arrays.fill(cumulants, 0);
        names.addCumulants(ones, cumulants);
        for (int i = 0; i < NODES; i++) {
          means[sector][first + i] = cumulants[i];
          squares[sector][first + i] = cumulants[NODES + i] + cumulants[i] * cumulants[i];
        }
      }
    }
  }

  @Override
  public void place(int wanted, double[] factors, double[] poolMean, double[] variance) {
    if (wanted != date) {
      turnTo(wanted);
    }
    nodes.weigh(factors);
    Arrays.fill(mean, 0);
    Arrays.fill(variance, 0);
    for (int sector = 0; sector < sectors; sector++) {
      average(means[sector], 0, row, 0);
      average(squares[sector], 0, row, NODES);
      for (int i = 0; i < NODES; i++) {
        mean[i] += row[i];
        variance[i] += Math.max(0, row[NODES + i] - row[i] * row[i]);
      }
    }
    System.arraycopy(mean, 0, poolMean, 0, NODES);
  }

  private void average(double[] byNode, int at, double[] out, int outAt) {
    math.combine(byNode, at, nodes.weights, nodes.from, nodes.to, out, outAt);
  }

  @Override
  public void clusters(Clusters out) {
    lattice.clusters(mean, out);
  }

  private SectorParts parts(double unit, int points, boolean onCells) {
    for (SectorParts each : kept) {
      if (each.holds(date, unit, points, onCells)) {
        return each;
      }
    }
    SectorParts built = kept[oldest++ % kept.length];
    built.build(names, sums, date, unit, points, onCells);
    return built;
  }

  /** Writes a sector's taps below a point. */
  private void average(SectorParts parts, int sector, int points) {
    taps.count = 0;
    for (int i = 0; i < parts.used[sector] && parts.shifts[sector][i] < points; i++) {
      average(parts.chances[sector], i * nodes.count, taps.weights, taps.count * NODES);
      boolean matters = i == 0;
      for (int at = taps.count * NODES; at < (taps.count + 1) * NODES && !matters; at++) {
        matters = Math.abs(taps.weights[at]) > NEGLIGIBLE;
      }
      if (matters) {
        taps.widest = parts.shifts[sector][i];
        taps.shifts[taps.count++] = taps.widest;
      }
    }
  }

  /**
   * Convolves the sectors in so many slots of the {@link #laws}, and returns where the whole
   * starts.
   */
  private int convolve(SectorParts parts, int points, int slots) {
    int size = points * NODES;
    laws = laws.length < slots * size ? new double[2 * slots * size] : laws;
    taps = taps.shifts.length < points ? new Taps(2 * points) : taps;
    Arrays.fill(laws, 0, size, 0);
    Arrays.fill(laws, 0, NODES, 1);
    for (int sector = 0, reached = 1; sector < sectors; sector++) {
      average(parts, sector, points);
      math.convolve(
          taps, 1, laws, sector % slots * size, reached, laws, (sector + 1) % slots * size, points);
      reached = Math.min(points, reached + taps.widest);
    }
    return sectors % slots * size;
  }

  @Override
  public void puts(double[] strikes, int from, int to, double[] out) {
    int points = lattice.top + 1;
    int whole = convolve(parts(lattice.unit, lattice.lastPoint + 1, false), points, 2);
    Arrays.fill(row, 0);
    for (int k = from, point = 0; k < to; k++) {
      for (; point < points && point * lattice.unit < strikes[k]; point++) {
        for (int i = 0, at = whole + point * NODES; i < NODES; i++, at++) {
          row[i] += laws[at];
          row[NODES + i] += laws[at] * point;
        }
      }
      for (int i = 0; i < NODES; i++) {
        out[k * NODES + i] = strikes[k] * row[i] - lattice.unit * row[NODES + i];
      }
    }
  }

  @Override
  public void visit(Cells cells, NodeLaw.Reader reader) {
    SectorParts parts = parts(cells.unit, cells.most(), true);
    int whole = convolve(parts, cells.most(), 2);
    Arrays.fill(besides, 0);
    Arrays.fill(besides, 0, NODES, 1);
    for (int sector = 0; sector < sectors; sector++) {
      for (int k = 0; k < 3; k++) {
        average(parts.besides[sector], k * nodes.count, row, k * NODES);
      }
      for (int i = 0; i < besides.length; i++) {
        besides[i] = i < NODES ? besides[i] * row[i] : besides[i] + row[i];
      }
    }
    nodeLaw.noClass();
    for (int node = 0; node < NODES; node++) {
      if (cells.count[node] > 0) {
        for (int k = 0; k < cells.count[node]; k++) {
          nodeLaw.cells[NodeLaw.ZERO + k] = laws[whole + k * NODES + node];
        }
        nodeLaw.third = besides[NODES + node];
        nodeLaw.fourth = besides[2 * NODES + node];
        nodeLaw.finish(cells.unit, cells.count[node], besides[node]);
        reader.read(node, nodeLaw);
      }
    }
  }

  @Override
  public void reverse(Cells cells, Payoff payoff, double[] weights) {
    jumps(cells, payoff, weights, Reverse.NONE, Reverse.NONE);
  }

  @Override
  public void jumps(Cells cells, Payoff payoff, double[] weights, double[] out, double[] atZero) {
    if (reverse == null) {
      reverse = new Reverse();
    }
    reverse.run(cells, payoff, weights, out, atZero);
  }

  /**
   * Takes a payoff back through the sectors. What is left for one, at each of its nodes, is a
   * payoff of its own names.
   */
  private final class Reverse implements Payoff {
    static final double[] NONE = {};

    private final OutcomeAdjoint adjoint = new OutcomeAdjoint(names, sums, math);
    private final Cells own = new Cells();
    private final double[] written = new double[Cells.MOST_IN_REVERSE];
    private final double[] ofLoss = new double[NODES];
    private final double[] whole = DoubleStream.generate(() -> 1).limit(NODES).toArray();
    private final double[] jumps = new double[nodes.model.names];
    private final double[] jumpsAtZero = jumps.clone();

    /**
     * The payoff's mean after a sector and before it; and by the sector's loss, its mean over the
     * other sectors.
     */
    private double[] values = NONE;

    private double[] earlier = NONE;
    private double[] byLoss = NONE;
    private int first;

    void run(Cells cells, Payoff payoff, double[] weights, double[] out, double[] atZero) {
      int points = Math.max(1, cells.most());
      if (values.length < points * NODES) {
        values = new double[2 * points * NODES];
        earlier = values.clone();
        byLoss = values.clone();
      }
      for (int node = 0; node < NODES; node++) {
        ofLoss[node] = weights[node] * payoff.write(node, cells.unit, cells.count[node], written);
        for (int k = 0; k < points; k++) {
          values[k * NODES + node] = k < cells.count[node] ? weights[node] * written[k] : 0;
        }
      }
      Arrays.fill(out, 0);
      Arrays.fill(atZero, 0);
      SectorParts parts = parts(cells.unit, points, true);
      var _ = convolve(parts, points, sectors + 1);
      own.unit = cells.unit;
      for (int sector = sectors - 1; sector >= 0; sector--) {
        taps.count = SectorParts.reach(lattice, sector, cells.unit, points);
        for (int k = 0; k < taps.count; k++) {
          taps.shifts[k] = k;
        }
        math.correlate(taps, laws, sector * points * NODES, values, points, byLoss);
        Arrays.fill(own.count, taps.count);
        passToNames(sector, out, atZero);
        average(parts, sector, points);
        math.convolve(taps, -1, values, 0, points, earlier, 0, points);
        double[] after = values;
        values = earlier;
        earlier = after;
      }
    }

    private void passToNames(int sector, double[] out, double[] atZero) {
      names.refresh(lattice.live(sector, names.names));
      for (first = nodes.from / NODES * NODES; first < nodes.to; first += NODES) {
        names.place(date, nodes.row(first));
        adjoint.jumps(
            own, this, whole, out.length == 0 ? NONE : jumps, out.length == 0 ? NONE : jumpsAtZero);
        for (int i = 0; i < names.count && out.length > 0; i++) {
          out[names.names[i]] += jumps[names.names[i]];
          atZero[names.names[i]] += jumpsAtZero[names.names[i]];
        }
      }
    }

    @Override
    public double write(int node, double unit, int count, double[] out) {
      for (int k = 0; k < count; k++) {
        out[k] = nodes.passBack(first + node, byLoss, k * NODES);
      }
      return nodes.passBack(first + node, ofLoss, 0);
    }
  }

  /** A reverse pass has kept them already. */
  @Override
  public void keepSlopes() {}

  @Override
  public void finishDate(int date, Gradient out) {
    names.moveTo(out);
  }

  @Override
  public boolean givesAdjoints() {
    return true;
  }

  @Override
  public void close() {
    columns.close();
  }
}
