package dev.cdo2.internal.pool;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.Clusters;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.PoolLaw;
import java.util.Arrays;

/**
 * The calls E[(L - K)+] on one pool's loss at some strikes, given the factor, from its {@link
 * PoolLaw}.
 *
 * <p>At most nodes a strike is all but sure to be passed, and its call is the mean less the strike;
 * or it is out of reach, and its call is 0. Bennett's inequality tells which, and the law is built
 * only for the strikes that are left, which are live.
 */
final class PoolCalls implements NodeLaw.Reader {
  private static final int NODES = Panel.NODES;

  /** The names times the cells at one node past which cells are made no finer. */
  private static final int MOST_WORK = 4_000_000;

  /** The cells' error changes sign as the factor moves, and at least this share of it is left. */
  private static final double AVERAGED = 0.2;

  /** Between these correlations the averaging fades, for the factor moves fewer losses at once. */
  private static final double AVERAGED_UP_TO = 0.7;

  private static final double UNAVERAGED_FROM = 0.85;

  /**
   * It fades between these counts of names too, for a few names have few losses to average over.
   */
  private static final double AVERAGED_FROM_NAMES = 100;

  private static final double FEW_NAMES = 40;

  /** The same share for the ripple of clusters that the cells are too coarse to hold. */
  private static final double RIPPLE_AVERAGED = 0.3;

  /**
   * The size of the kinks, as shares of the law's roughness and of the ripple that the cells hold.
   */
  private static final double KINKS_OF_ROUGHNESS = 0.2;

  private static final double KINKS_OF_RIPPLE = 0.1;

  /**
   * Cells finer than this share of a typical loss show less of a kink, as the square of their size.
   */
  private static final double ROUGH = 0.25;

  /** Two strikes share a law if their cells differ by no more than this factor. */
  private static final double SHARED = 1.6;

  /**
   * A smooth error changes sign from node to node. What is left of it goes as the square of the
   * distance in the factor over which the strike is met, which is about (1 - beta^2) / (beta^2 n)
   * for n defaults.
   */
  private static final double BLUR = 3;

  /**
   * In place of a count of halvings, on even nodes where losses vary: a date before maturity first
   * tries cells of which no name loses more than two, which are several times as quick. They are at
   * most these shares of a typical loss and of the strike.
   */
  private static final int ROUGH_CELLS = -1;

  private static final double ROUGH_OF_LOSS = 0.9;
  private static final double ROUGH_OF_STRIKE = 0.25;

  /**
   * They are that large between the two middle correlations, and no larger than others beyond the
   * outer ones.
   */
  private static final double[] ROUGH_AT = {0.1, 0.3, 0.75, 0.92};

  private static final double[] ROUGH_BY = {0, 1, 1, 0};

  final PoolLattice lattice;
  final PoolLaw law;

  /** By strike, rising: what lies between the loss so far and it. One more lies beyond the pool. */
  final double[] room;

  /** The range of the strikes that are neither passed already nor beyond the pool. */
  int first;

  int end;

  /** By node: the mean and variance of the loss to come. */
  final double[] mean = new double[NODES];

  final double[] variance = new double[NODES];

  /** At {@code strike * NODES + node}: the call, and an estimate of its error. */
  final double[] calls;

  final double[] errors;

  /**
   * Likewise, where losses vary: the size of the kinks and ripples that pass the strike as the
   * factor moves.
   */
  final double[] kinks;

  /**
   * By strike: minus the log of the chance that may be ignored, at a node where the factor is 0.
   */
  final double[] rarity;

  private final double[] strikes;

  /** By date and strike: how often its cells have been halved; or {@link #ROUGH_CELLS}. */
  private final int[][] halvingsAt;

  /** Those of the date in hand; and by strike, the cells' size before any. */
  private int[] halvings;

  private final double[] coarsest;

  /** By strike: the size of its rough cells. */
  private final double[] rough;

  /** The fewest halvings on the row in hand. */
  private int fewest;

  /** Whether every date keeps its rough cells, with no estimate of their error. */
  final boolean staysRough;

  /** By node: its range of live strikes. */
  final int[] liveFrom = new int[NODES];

  final int[] liveTo = new int[NODES];
  private final Cells cells = new Cells();
  private final Clusters clusters = new Clusters();
  private boolean lawIsCurrent;

  /** Over a strike, it gives the share of a smooth error that the factor does not cancel. */
  private double blur;

  /** {@link #AVERAGED} at the model's correlation and count of names. */
  private double averaged;

  /** The strikes that share the cells in hand. */
  private int bandFrom;

  private int bandTo;

  /** The strikes rise. The array is kept, and read at each refresh. */
  PoolCalls(PoolLattice lattice, PoolLaw law, double[] strikes, boolean staysRough) {
    this.staysRough = staysRough;
    this.lattice = lattice;
    this.law = law;
    this.strikes = strikes;
    room = new double[strikes.length + 1];
    rarity = new double[strikes.length];
    halvingsAt = new int[lattice.model.dates][strikes.length];
    halvings = halvingsAt[0];
    coarsest = new double[strikes.length];
    rough = new double[strikes.length];
    calls = new double[strikes.length * NODES];
    errors = new double[calls.length];
    kinks = new double[calls.length];
  }

  void refresh() {
    lattice.refresh();
    lawIsCurrent = false;
    double beta = lattice.onLattice ? 1 : lattice.model.meanBeta();
    blur = BLUR * lattice.typical * (1 - beta * beta) / (beta * beta + 1e-9);
    double byCorrelation = (beta * beta - AVERAGED_UP_TO) / (UNAVERAGED_FROM - AVERAGED_UP_TO);
    double byNames =
        (AVERAGED_FROM_NAMES - lattice.order.length) / (AVERAGED_FROM_NAMES - FEW_NAMES);
    averaged = AVERAGED + (1 - AVERAGED) * Math.clamp(Math.max(byCorrelation, byNames), 0, 1);
    double trust =
        lattice.varies && !lattice.apart ? LinearCurve.at(beta * beta, ROUGH_AT, ROUGH_BY) : 0;
    first = 0;
    end = 0;
    room[strikes.length] = lattice.greatest + lattice.largestAtZero;
    for (int k = 0; k < strikes.length; k++) {
      room[k] = strikes[k] - lattice.certain;
      first += room[k] <= 0 ? 1 : 0;
      end += room[k] <= 0 || room[k] < (1 - 1e-12) * lattice.greatest ? 1 : 0;
      coarsest[k] =
          lattice.onLattice || k < first || k >= end
              ? 0
              : Math.min(lattice.cellSize(room[k]), room[k] / 6);
      double wide =
          Math.min(
              Math.min(lattice.largest / 1.99, ROUGH_OF_LOSS * lattice.typical),
              ROUGH_OF_STRIKE * room[k]);
      rough[k] = coarsest[k] + trust * Math.max(0, wide - coarsest[k]);
    }
  }

  /** Goes back to the coarsest cells. */
  void coarsen() {
    for (int[] each : halvingsAt) {
      Arrays.fill(each, ROUGH_CELLS);
    }
    Arrays.fill(halvingsAt[halvingsAt.length - 1], staysRough ? ROUGH_CELLS : 0);
  }

  /**
   * Moves to a date. An earlier one may be much further off than maturity, so it starts on wider
   * cells.
   */
  private void turnTo(int date) {
    halvings = halvingsAt[date];
    int[] last = halvingsAt[halvingsAt.length - 1];
    for (int k = 0; k < halvings.length; k++) {
      halvings[k] = Math.max(halvings[k], last[k] - 2);
    }
  }

  /** Halves a strike's cells on the date in hand; false if they can be no finer. */
  boolean refine(int k) {
    if (lattice.onLattice || k < first || k >= end || cellSize(k) < room[k] / mostCells(k)) {
      return false;
    }
    halvings[k] = Math.max(halvings[k], rough[k] > coarsest[k] ? fewest : 0) + 1;
    return true;
  }

  double cellSize(int k) {
    int times = Math.max(fewest, halvings[k]);
    return times == ROUGH_CELLS ? rough[k] : Math.scalb(coarsest[k], -times);
  }

  private int mostCells(int k) {
    return (int)
        Math.min(
            Cells.MOST,
            Math.max((double) MOST_WORK / lattice.order.length, 2 * room[k] / coarsest[k]));
  }

  /** Writes the {@link #mean} and the {@link #variance}. */
  void place(int date, double[] nodes) {
    turnTo(date);
    if (!lawIsCurrent) {
      law.refresh();
      lawIsCurrent = true;
    }
    law.place(date, nodes, mean, variance);
    for (int node = 0; node < NODES && lattice.poisson; node++) {
      variance[node] = lattice.largest * mean[node];
    }
  }

  /**
   * Writes the {@link #calls} and their {@link #errors}.
   *
   * @param weighed whether more may be ignored at a node where the factor is rare
   */
  void run(int date, double[] nodes, boolean weighed) {
    place(date, nodes);
    fewest = weighed ? ROUGH_CELLS : 0;
    int from = end;
    int to = first;
    clusters.from = NODES;
    for (int node = 0; node < NODES; node++) {
      findLive(node, weighed ? nodes[node] * nodes[node] / 2 : 0, 0);
      if (liveFrom[node] < liveTo[node]) {
        from = Math.min(from, liveFrom[node]);
        to = Math.max(to, liveTo[node]);
        clusters.from = Math.min(clusters.from, node);
        clusters.to = node + 1;
      }
      for (int k = 0; k < strikes.length; k++) {
        calls[k * NODES + node] = k < liveFrom[node] ? mean[node] - room[k] : 0;
        errors[k * NODES + node] = 0;
        kinks[k * NODES + node] = 0;
      }
    }
    if (from >= to) {
      return;
    }
    lattice.limit(room[to - 1]);
    if (lattice.onLattice) {
      law.puts(room, from, to, calls);
      for (int at = from * NODES; at < to * NODES; at++) {
        calls[at] += mean[at % NODES] - room[at / NODES];
      }
    } else {
      if (isChecked()) {
        law.clusters(clusters);
      }
      for (bandTo = to; bandTo > from; bandTo = bandFrom) {
        if (planBand(from)) {
          law.visit(cells, this);
        }
      }
    }
  }

  /** The margin is how far one name, whose own risk is wanted, may move the loss either way. */
  private void findLive(int node, double spared, double margin) {
    int from = first;
    while (from < end
        && isRare(mean[node] - room[from] - margin, node, rarity[from] - spared, true)) {
      from++;
    }
    int to = end;
    while (to > from
        && isRare(room[to - 1] - mean[node] - margin, node, rarity[to - 1] - spared, false)) {
      to--;
    }
    liveFrom[node] = from;
    liveTo[node] = to;
  }

  /** Whether the chance of a loss so far from the mean is below exp(-rarity). */
  private boolean isRare(double distance, int node, double rarity, boolean below) {
    double w = lattice.largestPart();
    double square = distance * distance;
    if (distance <= 0 || square < 2 * rarity * variance[node]) {
      return false;
    }
    // Bernstein's bound is weaker than Bennett's, but takes no logarithm.
    if (square > 2 * rarity * (variance[node] + w * distance / 3)
        || (below && square > 2 * rarity * w * mean[node])) {
      return true;
    }
    return !lattice.onLattice
        && (variance[node] + w * distance) * Math.log(1 + w * distance / (variance[node] + 1e-100))
                - w * distance
            > rarity * w * w;
  }

  /**
   * A low strike needs fine cells and a high one many, so strikes share a law only while that is
   * about as quick as one for each. This finds the band below {@link #bandTo}; false if none of it
   * is live.
   */
  private boolean planBand(int lowest) {
    int top = bandTo - 1;
    double size = cellSize(top);
    for (bandFrom = top;
        bandFrom > lowest && SHARED * cellSize(bandFrom - 1) >= cellSize(top);
        bandFrom--) {
      size = Math.min(size, cellSize(bandFrom - 1));
    }
    cells.start(size, room[top], mostCells(top));
    boolean any = false;
    for (int node = 0; node < NODES; node++) {
      int last = Math.min(liveTo[node], bandTo) - 1;
      if (last >= Math.max(liveFrom[node], bandFrom)) {
        cells.want(node, room[last]);
        any = true;
      }
    }
    return any;
  }

  @Override
  public void read(int node, NodeLaw found) {
    if (isChecked()) {
      readWithErrors(node, found);
      return;
    }
    // The defaults that are in doubt lose about this much each.
    found.spacing =
        Math.clamp(
            variance[node] / (mean[node] + Double.MIN_NORMAL) * (1 + mean[node] / lattice.greatest),
            0,
            lattice.largest);
    for (int k = Math.max(liveFrom[node], bandFrom); k < Math.min(liveTo[node], bandTo); k++) {
      calls[k * NODES + node] = Math.min(found.put(room[k]) + mean[node] - room[k], chord(k, node));
    }
  }

  private boolean isChecked() {
    return !staysRough || !lattice.varies || lattice.apart || fewest != ROUGH_CELLS;
  }

  /** Cells spread a loss past the greatest, but a call is convex in its strike and ends there. */
  private double chord(int k, int node) {
    return mean[node] * (1 - room[k] / lattice.greatest);
  }

  private void readWithErrors(int node, NodeLaw found) {
    found.spacing = clusters.spacing[node];
    double fineness = Math.max(1, ROUGH * clusters.spacing[node] / cells.unit);
    for (int k = Math.max(liveFrom[node], bandFrom); k < Math.min(liveTo[node], bandTo); k++) {
      int at = k * NODES + node;
      calls[at] = found.put(room[k]) + mean[node] - room[k];
      // A class that is kept apart has its clusters exactly.
      double ripple =
          lattice.apart ? 0 : clusters.ripple(node, room[k] - mean[node], variance[node]);
      double lost = ripple * clusters.lost(node, cells.unit, room[k]);
      errors[at] =
          Math.clamp(blur / (room[k] + lattice.typical), averaged, 1) * found.smooth
              + (lattice.varies
                  ? Math.clamp(2 - room[k] / lattice.typical / 2, averaged, 1) * found.rough
                      + RIPPLE_AVERAGED * lost
                  : found.rough + lost);
      double chord = chord(k, node);
      if (!lattice.poisson) {
        calls[at] = Math.min(calls[at], chord);
        errors[at] = Math.min(errors[at], Math.abs(chord - Math.max(0, mean[node] - room[k])));
      }
      kinks[at] =
          lattice.varies
              ? KINKS_OF_ROUGHNESS * fineness * fineness * found.rough
                  + KINKS_OF_RIPPLE * (ripple - lost)
              : 0;
    }
  }

  /**
   * Finds the strikes that are live at each node of the row last placed, for a name that may move
   * the loss so far either way.
   */
  void findLive(double[] nodes, boolean weighed, double margin) {
    fewest = 0;
    for (int node = 0; node < NODES; node++) {
      findLive(node, weighed ? nodes[node] * nodes[node] / 2 : 0, margin);
    }
  }
}
