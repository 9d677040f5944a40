package dev.cdo2.internal.pool;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.lattice.SectorLattice;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.HeldNames;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PoolLaw;
import java.util.Arrays;

/**
 * One leaf's pool under sectors: its capped losses E[min(L, strike)] given the common factor, and
 * their reverse pass.
 */
final class SectorLeaf implements NodeLaw.Reader, PoolLaw.Payoff, AutoCloseable {
  private static final int NODES = Panel.NODES;

  final double[] mean = new double[NODES];
  final double[] variance = new double[NODES];
  final SectorLattice lattice;

  private final HeldNames held;
  private final PoolLaw law;
  private final double[] strikes;

  /**
   * By strike: what lies between the loss so far and it; and the range of those that are neither
   * passed nor beyond the pool.
   */
  private final double[] room;

  private int first;
  private int end;
  private final double[] puts;
  private final Cells cells = new Cells();
  private final double[] weights = new double[NODES];
  private final Gradient gradient;
  private double[] slopes = weights;
  private int slopesAt;

  SectorLeaf(EngineBackend on, ConvolutionPlan plan, Leaf leaf, double tolerance) {
    held = new HeldNames(plan.payoff, leaf.pool, plan.model.state);
    var _ = held.follow();
    strikes = leaf.strikes(0);
    FactorModel model = plan.model.flat(held.state, 0);
    lattice = PoolLattice.bySectors(model, held.size, strikes, tolerance);
    law = on.poolLaw(new ResolvedTrade(held.size, new double[] {0}, new double[] {1}), lattice);
    room = new double[strikes.length];
    puts = new double[strikes.length * NODES];
    gradient = new Gradient(model);
  }

  void refresh() {
    var _ = held.follow();
    law.refresh();
    first = 0;
    end = 0;
    for (int k = 0; k < room.length; k++) {
      room[k] = strikes[k] - lattice.certain;
      first += room[k] <= 0 ? 1 : 0;
      end += room[k] <= 0 || room[k] < (1 - 1e-12) * lattice.greatest ? 1 : 0;
    }
  }

  /** Writes the {@link #mean} and the {@link #variance} of the loss to come. */
  void place(int date, double[] nodes) {
    law.place(date, nodes, mean, variance);
  }

  /** Writes a row for each strike from an offset, times a scale. */
  void write(double scale, double[] out, int at) {
    if (first < end && lattice.onLattice) {
      law.puts(room, first, end, puts);
    } else if (first < end) {
      layCells(lattice.cellSize(room[end - 1]), Cells.MOST);
      law.visit(cells, this);
    }
    for (int i = 0; i < puts.length; i++) {
      int k = i / NODES;
      out[at + i] =
          scale
              * (k < first
                  ? strikes[k]
                  : k < end ? strikes[k] - puts[i] : lattice.certain + mean[i % NODES]);
    }
  }

  private void layCells(double size, int most) {
    cells.start(size, first < end ? room[end - 1] : size, most);
    for (int node = 0; node < NODES && first < end; node++) {
      cells.want(node, room[end - 1]);
    }
  }

  @Override
  public void read(int node, NodeLaw found) {
    found.spacing = lattice.typical;
    for (int k = first; k < end; k++) {
      puts[k * NODES + node] = found.put(room[k]);
    }
  }

  /** Keeps what the slopes in those rows give in the names. */
  void passBack(double scale, double[] given, int at) {
    slopes = given;
    slopesAt = at;
    Arrays.fill(weights, scale);
    layCells(
        first < end ? lattice.cellSizeInReverse(room[end - 1]) : lattice.typical,
        Cells.MOST_IN_REVERSE);
    law.reverse(cells, this, weights);
    law.keepSlopes();
  }

  @Override
  public double write(int node, double unit, int count, double[] out) {
    Arrays.fill(out, 0, count, 0);
    double ofLoss = 0;
    for (int k = first; k < room.length; k++) {
      double slope = slopes[slopesAt + k * NODES + node];
      ofLoss += k < end ? 0 : slope;
      for (int cell = 0; k < end && cell < count; cell++) {
        out[cell] -= slope * unit * NodeLaw.hinge(room[k] / unit - cell);
      }
    }
    return ofLoss;
  }

  void finishDate(int date, Gradient out) {
    law.finishDate(date, gradient);
    held.addDate(gradient, date, out);
    gradient.clear();
  }

  @Override
  public void close() {
    law.close();
  }
}
