package dev.cdo2.internal.engine;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.ConditionalLoss;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Integrates conditional losses over the common factor, spending nodes where the error is.
 *
 * <p>A date has a run of panels, and a tail on each side over which the loss is taken to stay at
 * its last value. Whichever piece has the largest error is improved, a panel by halving and a tail
 * by a new panel, until every output is within its tolerance. Dates go from maturity back, and each
 * starts from the panels of the one after, less those that were not needed. Edges lie on a binary
 * grid, so a small move of the market leaves them in place and the price is smooth in its inputs.
 */
public final class FactorIntegral {

  /** The default bound on the error, as a share of a tranche's expected loss at maturity. */
  public static final double DEFAULT_TOLERANCE = 1e-4;

  /** The protection leg is nearly all the loss at maturity, so that date gets a tighter bound. */
  private static final double AT_MATURITY = 0.1;

  /** A loss below this share of the width is held to the tolerance of a loss of this size. */
  private static final double SMALL_LOSS = 1e-6;

  /** The share of the tolerance below which two halves are joined for the next date. */
  private static final double JOIN_BELOW = 3e-3;

  /** The share of the tolerance below which an end panel is left to the tail. */
  private static final double DROP_BELOW = 0.2;

  private static final double FURTHEST = 10;
  private static final int MOST_PANELS = 1 << 14;
  private static final int MOST_VALUES = 1 << 21;
  private static final int NONE = -1;

  private final ConditionalLoss conditional;
  private final double[] width;
  private final int outputs;
  private final double tolerance;
  private final Mesh mesh;
  private final double[] values;
  private final double[] total;
  private final double[] atMaturity;
  private final double[] allowed;

  /**
   * By date: the edges from which an earlier date should start, and their count. Past the last
   * date, those for the first.
   */
  private double[][] plans = new double[0][];

  private int[] planned = new int[0];

  /** By date: the edges that the last integration ended with, and their count. */
  double[][] edgesAt = new double[0][];

  int[] edgeCounts = new int[0];
  private int date;
  private boolean falling;

  /** The probability of each tail. */
  private double lowMass;

  private double highMass;

  /** Integrates one output for each width; an output lies between 0 and its width. */
  public FactorIntegral(ConditionalLoss conditional, double[] width, double tolerance) {
    this.conditional = conditional;
    this.width = width;
    this.outputs = width.length;
    this.tolerance = tolerance;
    mesh = new Mesh(outputs);
    values = new double[outputs * Panel.NODES];
    total = new double[outputs];
    atMaturity = new double[outputs];
    allowed = new double[outputs];
  }

  /**
   * Writes every date's expected losses at {@code date * outputs + output}.
   *
   * @param falling whether losses are known to fall as the factor rises, which bounds the tails
   * @return whether the tolerance was reached
   */
  public boolean integrate(int dates, boolean falling, double[] out) {
    start(dates, falling);
    boolean converged = true;
    for (int each = dates - 1; each >= 0; each--) {
      converged &= integrate(each, each + 1, out);
    }
    return converged;
  }

  /** Prepares for single dates, of which maturity must come first. */
  void start(int dates, boolean falling) {
    this.falling = falling;
    if (edgesAt.length != dates) {
      edgesAt = new double[dates][32];
      edgeCounts = new int[dates];
      plans = new double[dates + 1][32];
      planned = new int[dates + 1];
      plans[dates][0] = -Panel.WIDEST;
      planned[dates] = 2;
    }
  }

  /** Writes one date, starting from the panels of one that is done. */
  boolean integrate(int date, int near, double[] out) {
    this.date = date;
    lay(plans[near], planned[near]);
    boolean converged = adapt(date == edgesAt.length - 1);
    write(out);
    keepEdges();
    planNextDate();
    return converged;
  }

  /** The least error that any date's integral of an output is allowed. */
  double allowedAtAnyDate(int o) {
    return tolerance
        * Math.max(Math.min(atMaturity[o], width[o] - atMaturity[o]), SMALL_LOSS * width[o]);
  }

  private void keepEdges() {
    edgeCounts[date] = mesh.panels() + 1;
    if (edgesAt[date].length < edgeCounts[date]) {
      edgesAt[date] = new double[2 * edgeCounts[date]];
    }
    for (int e = 0; e < edgeCounts[date]; e++) {
      edgesAt[date][e] = mesh.edge(e);
    }
  }

  /** For each date, the panel edges that the last integration ended with. */
  public List<double[]> edges() {
    return IntStream.range(0, edgesAt.length)
        .mapToObj(d -> Arrays.copyOf(edgesAt[d], edgeCounts[d]))
        .toList();
  }

  /**
   * Writes one date's expected losses from the panels between the given edges, adapting nothing.
   */
  public void integrateOn(int date, double[] edges, double[] out) {
    this.date = date;
    lay(edges, edges.length);
    sum();
    write(out);
  }

  private void lay(double[] edges, int count) {
    mesh.clear(edges[0]);
    for (int e = 1; e < count; e++) {
      mesh.insert(e, edges[e], e - 1);
      evaluate(e - 1);
    }
    lowMass = Normal.cdf(edges[0]);
    highMass = Normal.tail(edges[count - 1]);
  }

  private void evaluate(int panel) {
    conditional.evaluate(date, mesh.edge(panel), mesh.edge(panel + 1), values);
    mesh.fill(panel, values);
  }

  private void sum() {
    for (int o = 0; o < outputs; o++) {
      double sum = lowMass * mesh.valueAtEdge(0, o) + highMass * mesh.valueAtEdge(mesh.panels(), o);
      for (int p = 0; p < mesh.panels(); p++) {
        sum += mesh.integral(p, o);
      }
      total[o] = sum;
    }
  }

  private void write(double[] out) {
    for (int o = 0; o < outputs; o++) {
      out[date * outputs + o] = Math.clamp(total[o], 0, width[o]);
    }
  }

  private boolean adapt(boolean maturity) {
    while (true) {
      sum();
      if (maturity) {
        System.arraycopy(total, 0, atMaturity, 0, outputs);
      }
      int output = furthestFromTolerance(maturity ? AT_MATURITY * tolerance : tolerance);
      if (output == NONE || mesh.panels() >= Math.min(MOST_PANELS, MOST_VALUES / outputs)) {
        return output == NONE;
      }
      improve(output);
    }
  }

  private int furthestFromTolerance(double share) {
    int worst = NONE;
    double excess = 1;
    for (int o = 0; o < outputs; o++) {
      // The protection leg rests on the loss at maturity, the annuity on what is left.
      double scale = Math.min(Math.max(total[o], atMaturity[o]), width[o] - total[o]);
      allowed[o] = share * Math.max(scale, SMALL_LOSS * width[o]);
      double error = lowTailError(0, lowMass, o) + highTailError(mesh.panels(), highMass, o);
      for (int p = 0; p < mesh.panels(); p++) {
        error += mesh.error(p, o);
      }
      if (error > excess * allowed[o]) {
        excess = error / allowed[o];
        worst = o;
      }
    }
    return worst;
  }

  /** Works on the piece that adds most to an output's error. */
  private void improve(int o) {
    int last = mesh.panels();
    int worst = 0;
    for (int p = 1; p < last; p++) {
      worst = mesh.error(p, o) > mesh.error(worst, o) ? p : worst;
    }
    double low = lowTailError(0, lowMass, o);
    double high = highTailError(last, highMass, o);
    if (mesh.error(worst, o) > Math.max(low, high)) {
      mesh.insert(worst + 1, 0.5 * (mesh.edge(worst) + mesh.edge(worst + 1)), worst + 1);
      evaluate(worst);
      evaluate(worst + 1);
    } else if (low >= high) {
      mesh.insert(0, mesh.edge(0) - alignment(mesh.edge(0)), 0);
      evaluate(0);
      lowMass = Normal.cdf(mesh.edge(0));
    } else {
      mesh.insert(last + 1, mesh.edge(last) + alignment(mesh.edge(last)), last);
      evaluate(last);
      highMass = Normal.tail(mesh.edge(last + 1));
    }
  }

  /** The widest panel of the grid that can start or end at an edge. */
  static double alignment(double edge) {
    double step = Panel.WIDEST;
    while (Math.rint(edge / step) * step != edge) {
      step /= 2;
    }
    return step;
  }

  private double lowTailError(int edge, double mass, int o) {
    return mesh.edge(edge) <= -FURTHEST
        ? 0
        : mass * (falling ? width[o] - mesh.valueAtEdge(edge, o) : width[o]);
  }

  private double highTailError(int edge, double mass, int o) {
    return mesh.edge(edge) >= FURTHEST
        ? 0
        : mass * (falling ? Math.abs(mesh.valueAtEdge(edge, o)) : width[o]);
  }

  private void planNextDate() {
    int first = 0;
    int last = mesh.panels();
    while (last - first > 1 && tailWouldDo(last - 1, false)) {
      last--;
    }
    while (last - first > 1 && tailWouldDo(first + 1, true)) {
      first++;
    }
    if (plans[date].length <= last) {
      plans[date] = new double[2 * last];
    }
    int count = 0;
    for (int p = first; p < last; p += p + 1 < last && couldJoin(p) ? 2 : 1) {
      plans[date][count++] = mesh.edge(p);
    }
    plans[date][count] = mesh.edge(last);
    planned[date] = count + 1;
  }

  private boolean tailWouldDo(int edge, boolean low) {
    double mass = Normal.cdf(low ? mesh.edge(edge) : -mesh.edge(edge));
    for (int o = 0; o < outputs; o++) {
      if ((low ? lowTailError(edge, mass, o) : highTailError(edge, mass, o))
          > DROP_BELOW * allowed[o]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a panel and the next are the halves of one, or two of the grid's widest, and both far
   * better than is needed.
   */
  private boolean couldJoin(int p) {
    double joined = mesh.edge(p + 2) - mesh.edge(p);
    if (joined != 2 * (mesh.edge(p + 1) - mesh.edge(p))
        || (joined > alignment(mesh.edge(p)) && joined != 2 * Panel.WIDEST)) {
      return false;
    }
    for (int o = 0; o < outputs; o++) {
      if (mesh.error(p, o) + mesh.error(p + 1, o) > JOIN_BELOW * allowed[o]) {
        return false;
      }
    }
    return true;
  }
}
