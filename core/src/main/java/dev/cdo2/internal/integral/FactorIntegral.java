package dev.cdo2.internal.integral;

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
  private final Allowance allowance;

  /** The errors that the conditional loss states for its last panel; empty if it states none. */
  private final double[] stated;

  private final Mesh mesh;
  private final double[] values;
  private final Integrals found;
  private final double[] total;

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

  /** How many panels have been worked out, ever. */
  long rows;

  /** By date: whether it has been integrated since the start. */
  private boolean[] done = new boolean[0];

  private int date;
  private boolean falling;

  /** The probability of each tail. */
  private double lowMass;

  private double highMass;

  /** Integrates one output for each width; an output lies between 0 and its width. */
  public FactorIntegral(ConditionalLoss conditional, double[] width, double tolerance) {
    this(conditional, new Allowance(width, tolerance, Allowance.SMALL_LOSS), new double[0]);
  }

  FactorIntegral(ConditionalLoss conditional, Allowance allowance, double[] stated) {
    this.conditional = conditional;
    this.allowance = allowance;
    this.stated = stated;
    width = allowance.width;
    outputs = width.length;
    values = new double[outputs * Panel.NODES + stated.length];
    mesh = new Mesh(values.length / Panel.NODES);
    found = new Integrals(outputs);
    total = found.total;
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
      converged &= integrate(each, each == dates - 1, found);
      for (int o = 0; o < outputs; o++) {
        out[each * outputs + o] = Math.clamp(total[o], 0, width[o]);
        allowance.atMaturity[o] = each == dates - 1 ? total[o] : allowance.atMaturity[o];
      }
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
      done = new boolean[dates];
    }
    Arrays.fill(done, false);
  }

  boolean isDone(int date) {
    return done[date];
  }

  /** Integrates one date, starting from the panels of the nearest that is done. */
  boolean integrate(int date, boolean maturity, Integrals out) {
    this.date = date;
    int near = done.length;
    for (int d = done.length - 1; d >= 0; d--) {
      near =
          done[d] && (near == done.length || Math.abs(d - date) < Math.abs(near - date)) ? d : near;
    }

    lay(plans[near], planned[near]);
    boolean converged = adapt(maturity);
    write(out);
    keepEdges();
    planNextDate();
    done[date] = true;
    return converged;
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
  void integrateOn(int date, double[] edges, Integrals out) {
    Arrays.fill(found.error, 0);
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
    System.arraycopy(stated, 0, values, outputs * Panel.NODES, stated.length);
    mesh.fill(panel, values);
    rows++;
  }

  private void sum() {
    for (int o = 0; o < outputs; o++) {
      double sum = lowMass * mesh.valueAtEdge(0, o) + highMass * mesh.valueAtEdge(mesh.panels(), o);
      for (int p = 0; p < mesh.panels(); p++) {
        sum += mesh.integral(p, o);
      }
      total[o] = sum;
      found.noise[o] = 0;
      for (int p = 0; p < mesh.panels() && stated.length > 0; p++) {
        found.noise[o] += mesh.integral(p, outputs + o);
      }
    }
  }

  private void write(Integrals out) {
    System.arraycopy(total, 0, out.total, 0, outputs);
    System.arraycopy(found.error, 0, out.error, 0, outputs);
    System.arraycopy(found.noise, 0, out.noise, 0, outputs);
  }

  private boolean adapt(boolean maturity) {
    while (true) {
      sum();
      int output = furthestFromTolerance(maturity);
      if (output == NONE || mesh.panels() >= Math.min(MOST_PANELS, MOST_VALUES / outputs)) {
        return output == NONE;
      }
      improve(output);
    }
  }

  private int furthestFromTolerance(boolean maturity) {
    double share = (maturity ? AT_MATURITY : 1) * allowance.tolerance;
    int worst = NONE;
    double excess = 1;
    for (int o = 0; o < outputs; o++) {
      // No rule can do better than the values that it is given.
      allowed[o] = Math.max(found.noise[o], share * allowance.scale(o, total[o], maturity, 1));
      double error = lowTailError(0, lowMass, o) + highTailError(mesh.panels(), highMass, o);
      for (int p = 0; p < mesh.panels(); p++) {
        error += mesh.error(p, o);
      }
      found.error[o] = error;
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
