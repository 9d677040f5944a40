package dev.cdo2.internal.skew;

import dev.cdo2.internal.integral.Window;
import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PoolLaw;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The law of one pool's loss at a date, with the factor integrated out, and its reverse pass. It
 * sums the {@link PoolLaw} over nodes that a {@link Window} lays for a ladder of strikes across the
 * whole pool.
 */
final class WholeLaw implements NodeLaw.Reader, AutoCloseable {
  private static final int NODES = Panel.NODES;
  private static final int RUNGS = 8;

  /**
   * The constants below are for this tolerance. A finer one shortens the steps and the cells as its
   * fourth root, by up to a factor.
   */
  private static final double USUAL = 1e-4;

  private static final double MOST_REFINEMENT = 4;

  private static final int MOST_NODES = 256 * NODES;

  /** The cells in a typical loss that varies. */
  private static final double CELLS_IN_A_LOSS = 1.2;

  /**
   * A law that lies so many deviations above every strike that matters is known by three moments.
   */
  private static final double ABOVE = 2;

  private final double refinement;

  /** Minus the log of the chance that a node's law may leave out. */
  private final double rarity;

  private final PoolLattice lattice;
  private final PoolLaw law;
  private final Survey survey = new Survey(1, RUNGS, 0);
  private final Window window;
  private final SteepNodes steep;
  private final double[] nodes = new double[MOST_NODES];
  private final double[] weights = new double[MOST_NODES];
  private final double[] row = new double[NODES];
  private final double[] rowWeights = new double[NODES];
  private final double[] mean = new double[NODES];
  private final double[] variance = new double[NODES];
  private final Cells cells = new Cells();
  private final double[] byPoint;
  private final Band band = new Band();

  /** The payoff of a reverse pass. */
  private final double[] values = new double[Cells.MOST_IN_REVERSE];

  private final PoolLaw.Payoff onCells =
      (_, _, size, into) -> {
        System.arraycopy(values, 0, into, 0, size);
        return 0;
      };
  private int count;

  WholeLaw(EngineBackend backend, ResolvedTrade pool, FactorModel model, double tolerance) {

    refinement = Math.clamp(Math.pow(USUAL / tolerance, 0.25), 1, MOST_REFINEMENT);
    rarity = 1 - Math.log(Math.min(USUAL, tolerance));
    lattice = PoolLattice.whole(model);
    law = backend.poolLaw(pool, lattice);
    window = new Window(model, survey, Math.min(USUAL, tolerance) / 10);
    steep = new SteepNodes(model);
    byPoint = new double[lattice.capacity];
  }

  /** Lays the nodes of one date, on the model as it stands. */
  private void start(int date) {
    law.refresh();
    boolean smooth = window.refresh();
    if (smooth) {
      for (int k = 0; k < RUNGS; k++) {
        double sine = Math.sin(Math.PI / 2 * (k + 0.2) / (RUNGS - 0.5));
        survey.strike[k] =
            Math.min(lattice.greatest * sine * sine, k == 0 ? lattice.typical : lattice.greatest);
      }
      survey.open = true;
      window.aim(date);
      law.place(date, window.probes, survey.mean, survey.variance);
      smooth = window.fit(true);
    }
    if (smooth) {
      double span = window.last() - window.first();
      count =
          (int) Math.min(MOST_NODES, Math.ceil((span * Math.sqrt(refinement) + 1) / NODES) * NODES);
      window.lay(window.first(), span / (count - 1), count, nodes, weights);
      window.addTails(window.first(), span / (count - 1), count, weights);
    } else {
      count = steep.lay(date, Math.sqrt(refinement), nodes, weights);
    }
  }

  private void place(int date, int first, double weight) {
    for (int i = 0; i < NODES; i++) {
      row[i] = nodes[first + i];
      rowWeights[i] = weight * weights[first + i];
    }
    law.place(date, row, mean, variance);
  }

  /**
   * Adds the law at a date, with a weight.
   *
   * @param highest the loss above which only the law's rough shape matters
   */
  void add(int date, double weight, double highest, CallGrid out) {
    start(date);

    for (int first = 0; first < count; first += NODES) {
      place(date, first, weight);
      if (lattice.onLattice) {
        int top = law.addProbabilities(rowWeights, byPoint);
        for (int point = 0; point <= top; point++) {
          out.addAtom(lattice.certain + point * lattice.unit, byPoint[point]);
          byPoint[point] = 0;
        }
      } else {
        visit(highest, out);
      }
    }
    band.moveTo(out, lattice.certain, lattice.greatest);
  }

  /** Adds the laws of a row of nodes: on cells, unless one lies well above a loss. */
  private void visit(double loss, CallGrid out) {

    cells.start(cellSize(out.step), 2 * lattice.greatest, Cells.MOST);
    band.unit = cells.unit;
    for (int node = 0; node < NODES; node++) {
      double deviation = Math.sqrt(variance[node]);
      double centre = lattice.certain + mean[node];
      if (centre - ABOVE * refinement * deviation > loss) {
        // The skewness is that of a binomial law with this mean and variance.
        double left = Math.max(0, lattice.greatest - mean[node]);
        out.addTriangle(
            centre,
            Math.min(deviation, Math.min(left, mean[node]) / 2),
            deviation * (1 / mean[node] - 1 / (left + Double.MIN_NORMAL)),
            rowWeights[node]);
      } else {
        cells.want(node, highest(node));
      }
    }
    law.visit(cells, this);
  }

  private double cellSize(double step) {
    return lattice.varies
        ? lattice.typical / CELLS_IN_A_LOSS / refinement
        : Math.min(step, lattice.cellSize(0));
  }

  /**
   * How far above its mean a node's loss may be, by Bernstein's inequality. Cells carry a law a
   * little past the greatest loss.
   */
  private double highest(int node) {
    double jump = rarity * lattice.largest / 3;
    return Math.min(
        lattice.greatest + 6 * cells.unit,
        mean[node] + jump + Math.sqrt(jump * jump + 2 * rarity * variance[node]));
  }

  @Override
  public void read(int node, NodeLaw found) {
    found.spacing = lattice.typical;
    found.addCalls(mean[node], highest(node), rowWeights[node], band.calls);
    band.weight += rowWeights[node];
    band.mean += rowWeights[node] * mean[node];
  }

  /** The sums over the nodes that are on cells. */
  private static final class Band {
    /** From one cell below 0. */
    final double[] calls = new double[Cells.MOST + 4];

    double unit = 1;
    double weight;
    double mean;

    /** Moves the sums to a grid, whose losses start with a certain one. */
    void moveTo(CallGrid grid, double certain, double greatest) {
      for (int point = 0, last = grid.pointBelow(certain + greatest);
          point <= last && weight != 0;
          point++) {
        double strike = point * grid.step - certain;
        int k = (int) (strike / unit);
        grid.extra[point] +=
            strike <= 0
                ? mean - weight * strike
                : NodeLaw.cubic(
                    calls[k], calls[k + 1], calls[k + 2], calls[k + 3], strike / unit - k);
      }
      Arrays.fill(calls, 0, Math.min(calls.length, (int) (greatest / unit) + 12), 0);
      weight = 0;
      mean = 0;
    }
  }

  /** Adds the law in which the loss is normal given the factor, as {@code amc} has it. */
  void addNormal(int date, double weight, CallGrid out) {
    start(date);
    for (int first = 0; first < count; first += NODES) {
      place(date, first, weight);
      for (int node = 0; node < NODES; node++) {
        double centre = lattice.certain + mean[node];
        double deviation = Math.sqrt(variance[node]) + Double.MIN_NORMAL;
        out.addAtom(centre, rowWeights[node]);
        for (int point = out.pointBelow(centre - 7 * deviation),
                last = out.pointBelow(centre + 7 * deviation);
            point <= last;
            point++) {
          double z = Math.min(40, Math.abs(point * out.step - centre) / deviation);
          out.extra[point] +=
              rowWeights[node] * deviation * (Normal.density(z) - z * Normal.tail(z));
        }
      }
    }
  }

  /**
   * Adds the gradient of the mean of a payoff of the loss at a date, with a weight. The law is
   * summed on a grid with a step. A lattice takes finer cells than its unit, to show the payoff's
   * slope at each atom.
   */
  void addGradient(int date, double weight, double step, DoubleUnaryOperator payoff, Gradient out) {
    start(date);
    double size =
        lattice.onLattice
            ? step / Math.max(1, (int) (Cells.MOST_IN_REVERSE / 2.0 * step / lattice.greatest))
            : cellSize(step);
    double reach = lattice.greatest + 4 * size;
    cells.start(size, reach, Cells.MOST_IN_REVERSE);
    cells.want(0, reach);
    for (int k = 0; k < cells.count[0]; k++) {
      double loss = lattice.certain + k * cells.unit;
      values[k] = lattice.onLattice ? payoff.applyAsDouble(loss) : asRead(payoff, loss, step);
    }
    for (int first = 0; first < count; first += NODES) {
      place(date, first, weight);
      for (int node = 0; node < NODES; node++) {
        cells.want(node, Math.min(lattice.greatest, highest(node) + lattice.largest) + 4 * size);
      }
      law.reverse(cells, onCells, rowWeights);
      law.keepSlopes();
    }
    law.finishDate(date, out);
  }

  /**
   * What a cell adds to a payoff's mean: on the grid the payoff is a sum of calls, and cells give
   * each as {@link NodeLaw#hinge} says.
   */
  private double asRead(DoubleUnaryOperator payoff, double loss, double step) {
    int point = (int) Math.max(1, (loss - 2 * cells.unit) / step);
    double before = payoff.applyAsDouble((point - 1) * step);
    double here = payoff.applyAsDouble(point * step);
    double sum = here + (here - before) * (loss / step - point);
    for (; point * step < loss + 2 * cells.unit; point++) {
      double next = payoff.applyAsDouble((point + 1) * step);
      sum +=
          (next - 2 * here + before)
              / step
              * cells.unit
              * NodeLaw.hinge((loss - point * step) / cells.unit);
      before = here;
      here = next;
    }
    return sum;
  }

  @Override
  public void close() {
    law.close();
  }
}
