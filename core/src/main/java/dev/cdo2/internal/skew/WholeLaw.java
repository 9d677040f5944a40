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
import dev.cdo2.internal.pool.SmoothReverse;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PoolLaw;
import java.util.Arrays;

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

  /**
   * The fewest and the most cells in a typical loss that varies, and those below the lowest strike
   * that matters.
   */
  private static final double FEWEST_CELLS = 1.19;

  private static final double MOST_CELLS = 4;
  private static final double CELLS_BELOW = 6;

  /**
   * A law that lies so many deviations above every strike that matters is known by three moments.
   */
  private static final double ABOVE = 3.5;

  /** Over so many deviations around that, the two are blended. */
  private static final double BLEND = 1;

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

  /** The payoff of a reverse pass: on the cells, and by node as a multiple of the loss. */
  private final double[] values = new double[Cells.MOST_IN_REVERSE];

  private final double[] ofLoss = new double[NODES];
  private final PoolLaw.Payoff onCells =
      (node, _, size, into) -> {
        System.arraycopy(values, 0, into, 0, size);
        return ofLoss[node];
      };
  private final SmoothReverse smooth;
  private int count;
  private Strikes strikes = new Strikes(0, 0);

  /** The range of the strikes that matter. Above it only the law's rough shape does. */
  record Strikes(double lowest, double highest) {}

  WholeLaw(EngineBackend backend, ResolvedTrade pool, FactorModel model, double tolerance) {

    refinement = Math.clamp(Math.pow(USUAL / tolerance, 0.25), 1, MOST_REFINEMENT);
    rarity = 1 - Math.log(Math.min(USUAL, tolerance));
    lattice = PoolLattice.whole(model);
    law = backend.poolLaw(pool, lattice);
    window = new Window(model, survey, Math.min(USUAL, tolerance) / 10);
    smooth = new SmoothReverse(lattice, law);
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

  /** Adds the law at a date, with a weight. */
  void add(int date, double weight, Strikes wanted, CallGrid out) {
    strikes = wanted;
    start(date);

    for (int first = 0; first < count; first += NODES) {
      place(date, first, weight);
      lay(out);
      if (lattice.onLattice) {
        int top = law.addProbabilities(rowWeights, byPoint);
        for (int point = 0; point <= top; point++) {
          out.addAtom(lattice.certain + point * lattice.unit, byPoint[point]);
          byPoint[point] = 0;
        }
      } else {
        band.unit = cells.unit;
        law.visit(cells, this);
      }
    }
    band.moveTo(out, lattice.certain, lattice.greatest);
  }

  /** Chooses a row's cells, and adds the laws that lie well above the strikes. */
  private void lay(CallGrid out) {
    cells.start(cellSize(out.step), 2 * lattice.greatest, Cells.MOST);
    double reach = 0;
    for (int node = 0; node < NODES; node++) {
      double above = above(node);
      if (above > 0) {
        double deviation = Math.sqrt(variance[node]);
        // The skewness is that of a binomial law with this mean and variance.
        double left = Math.max(0, lattice.greatest - mean[node]);
        out.addTriangle(
            lattice.certain + mean[node],
            Math.min(deviation, Math.min(left, mean[node]) / 2),
            deviation * (1 / mean[node] - 1 / (left + Double.MIN_NORMAL)),
            above * rowWeights[node]);
        rowWeights[node] *= 1 - above;
      }
      if (above < 1) {
        cells.want(node, highest(node));
        reach = Math.max(reach, highest(node));
      }
    }
    lattice.limit(isWhole() ? Double.MAX_VALUE : reach);
  }

  /** Whether every node's law is built in full, which is quick on a lattice of classes. */
  private boolean isWhole() {
    return lattice.onLattice && !(lattice.isByName() && refinement == 1);
  }

  /** How much of a node's law is taken by its moments, from 0 to 1. */
  private double above(int node) {
    double deviations =
        (lattice.certain + mean[node] - strikes.highest)
            / (Math.sqrt(variance[node]) + Double.MIN_NORMAL);
    return isWhole()
        ? 0
        : Math.clamp((deviations - ABOVE * Math.sqrt(refinement)) / BLEND + 0.5, 0, 1);
  }

  private double cellSize(double step) {
    return lattice.varies || lattice.onLattice
        ? Math.min(
            lattice.typical / FEWEST_CELLS / refinement,
            Math.max(
                lattice.typical / MOST_CELLS, (strikes.lowest - lattice.certain) / CELLS_BELOW))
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
   * Adds the gradient of the mean of a payoff under the law that {@link #add} gives. A lattice
   * takes finer cells than its unit, to show the payoff's slope at each atom, unless the pass is a
   * smooth one.
   */
  void addGradient(int date, double weight, Strikes wanted, GridPayoff payoff, Gradient out) {
    strikes = wanted;
    start(date);
    boolean isSmooth = smooth.serves(payoff.firstTurn - lattice.certain);
    double size =
        !isWhole()
            ? cellSize(payoff.step)
            : isSmooth
                ? payoff.step
                : payoff.step
                    / Math.max(
                        1, (int) (Cells.MOST_IN_REVERSE / 2.0 * payoff.step / lattice.greatest));
    double reach = lattice.greatest + 4 * lattice.largest + 4 * size;
    int known = 0;
    for (int first = 0; first < count; first += NODES) {
      place(date, first, weight);
      cells.start(size, reach, Cells.MOST_IN_REVERSE);
      for (int node = 0; node < NODES; node++) {
        boolean isAbove = above(node) == 1;
        ofLoss[node] = isAbove ? meanSlope(payoff, node) : 0;
        if (!isAbove) {
          cells.want(
              node, Math.min(lattice.greatest, highest(node)) + 2 * lattice.largest + 4 * size);
        }
      }
      for (int most = cells.most(); known < most; known++) {
        double loss = lattice.certain + known * cells.unit;
        values[known] = isWhole() ? payoff.at(loss) : payoff.onCell(loss, cells.unit);
      }
      if (isSmooth) {
        smooth.run(cells, onCells, rowWeights);
      } else {
        law.reverse(cells, onCells, rowWeights);
      }
      law.keepSlopes();
    }
    law.finishDate(date, out);
  }

  /** A payoff's mean slope under a node's law, where that is taken as normal. */
  private double meanSlope(GridPayoff payoff, int node) {
    double centre = lattice.certain + mean[node];
    double deviation = Math.max(payoff.step, Math.sqrt(variance[node]));
    double sum = 0;
    for (int z = 1; z <= 3; z++) {
      sum +=
          z
              * Normal.density(z)
              * (payoff.at(centre + z * deviation) - payoff.at(centre - z * deviation));
    }
    return sum / deviation;
  }

  @Override
  public void close() {
    law.close();
  }
}
