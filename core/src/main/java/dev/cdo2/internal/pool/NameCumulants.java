package dev.cdo2.internal.pool;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Edges;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.NameSteps;
import dev.cdo2.internal.spi.NormalRows;
import java.util.Arrays;

/**
 * Adds one name's cumulants to a table by date and node of the factor, and takes slopes in such a
 * table back to the name. Where balances run off, each date's moments go on from those of the date
 * before, so all the dates take one pass. It allocates nothing, and belongs to one thread.
 *
 * <p>A table has {@link #ROWS} rows of nodes for each date and piece. The first four are the
 * cumulants of what the model's names add. The rest serve loans: the mean and variance of what
 * defaults add to the scheduled principal, and the same before the date's repayments.
 */
public final class NameCumulants {
  private static final int NODES = Panel.NODES;

  public static final int ROWS = 8;
  public static final int PAID = 4;
  public static final int PAID_BEFORE = 6;

  /** A density is the difference of two chances over this step. */
  private static final double STEP = 1e-5;

  final NameSteps steps;
  private final FactorModel model;
  private final FactorPieces pieces;
  private final double[] thresholds;
  private final double[] levels;
  private final double[] slopes;

  /**
   * A row for each step: the chance of reaching no further than its end; two more rows of chances;
   * and the slope in the first.
   */
  private final double[] reached;

  private final double[] chances;
  private final double[] nudged;
  private final double[] byReached;

  /**
   * For one node, by date: the chance of default, three moments over their factorials and the
   * fourth, and what is held back.
   */
  private final double[] moments;

  /**
   * For the name in hand: its jump as a polynomial in what its default adds, over the factorials.
   */
  private final double[] jump = new double[5];

  public NameCumulants(FactorModel model, FactorPieces pieces) {
    this.model = model;
    this.pieces = pieces;
    steps = new NameSteps(model);
    thresholds = new double[steps.edge.length];
    levels = thresholds.clone();
    slopes = thresholds.clone();
    reached = new double[thresholds.length * NODES];
    chances = reached.clone();
    nudged = reached.clone();
    byReached = reached.clone();
    moments = new double[6 * model.dates];
  }

  /** Where a table's rows start. */
  public static int at(FactorPieces pieces, int date, int piece) {
    return (date * pieces.count + piece) * ROWS * NODES;
  }

  private void load(int name, int last) {
    steps.load(name, last);
    Edges edges = model.loss.edges();
    for (int s = 0; s < steps.count; s++) {
      thresholds[s] = edges.at(name, steps.edge[s]);
    }
  }

  private void chances(
      NormalRows normal, int name, int regime, int piece, double nudge, double[] out) {
    int own = regime * model.names + name;
    double scale = 1 / model.residual[own];
    for (int s = 0; s < steps.count; s++) {
      levels[s] = (thresholds[s] - model.shift[name]) * scale + nudge;
      slopes[s] = model.beta[own] * scale;
    }
    double[] factors = pieces.factors[piece];
    if (model.copula.normalLaws) {
      normal.writeNormals(levels, slopes, steps.count, factors, out);
    }
    for (int at = 0; at < steps.count * NODES && !model.copula.normalLaws; at++) {
      out[at] = model.copula.own.cdf(levels[at / NODES] - slopes[0] * factors[at % NODES]);
    }
  }

  private void reach(NormalRows normal, int name, int piece) {
    if (model.regimes.length == 1) {
      chances(normal, name, 0, piece, 0, reached);
      return;
    }
    Arrays.fill(reached, 0, steps.count * NODES, 0);
    for (int regime = 0; regime < model.regimes.length; regime++) {
      chances(normal, name, regime, piece, 0, chances);
      for (int at = 0; at < steps.count * NODES; at++) {
        reached[at] += model.regimes[regime] * chances[at];
      }
    }
  }

  /** Adds a name that is alive on a span of dates, with a multiple of each cumulant. */
  void add(NormalRows normal, int name, int first, int last, double[] scales, double[] table) {
    load(name, last);
    for (int piece = 0; piece < pieces.count; piece++) {
      reach(normal, name, piece);
      for (int node = 0; node < NODES; node++) {
        add(node, first, last, scales, table, at(pieces, first, piece) + node);
      }
    }
  }

  private void add(int node, int first, int last, double[] scales, double[] table, int start) {
    double chance = 0;
    double m1 = 0;
    double m2 = 0;
    double m3 = 0;
    double m4 = 0;
    double held = 0;
    for (int date = first, s = 0, at = start;
        date <= last;
        date++, at += pieces.count * ROWS * NODES) {
      for (int end = steps.end[date]; s < end; s++) {
        double v = steps.value[s];
        double term = reached[s * NODES + node] - chance;
        chance = reached[s * NODES + node];
        held += term * steps.ahead[s];
        m1 += term * v;
        term *= v * v;
        m2 += term;
        m3 += term * v;
        m4 += term * (v * v);
      }
      double k2 = m2 - m1 * m1;
      double k3 = m3 - m1 * (m2 + 2 * k2);
      table[at] += scales[0] * m1;
      table[at + NODES] += scales[1] * k2;
      table[at + 2 * NODES] += scales[2] * k3;
      table[at + 3 * NODES] += scales[3] * (m4 - m1 * m3 - 3 * (m2 * k2 + m1 * k3));
      // A default pays down what its schedule has not, less its loss.
      double before = steps.unpaid[date];
      double after = steps.unpaid[date + 1];
      double alive = 1 - chance;
      table[at + PAID_BEFORE * NODES] += before * chance - m1 - held;
      table[at + (PAID_BEFORE + 1) * NODES] += k2 + before * alive * (before * chance - 2 * m1);
      held = after == before ? held : 0;
      table[at + PAID * NODES] += after * chance - m1 - held;
      table[at + (PAID + 1) * NODES] += k2 + after * alive * (after * chance - 2 * m1);
    }
  }

  /**
   * Adds the slopes and jumps of a name that is alive.
   *
   * @param table in its first four rows, a sum of money's first four derivatives in a shift of the
   *     pool's loss, each weighted; and in the rows of the two means, its slopes in those
   */
  public void passBack(
      NormalRows normal, int name, int first, int last, double[] table, Gradient out) {
    load(name, last);
    Arrays.fill(jump, 0);
    for (int piece = 0; piece < pieces.count; piece++) {
      reach(normal, name, piece);
      for (int node = 0; node < NODES; node++) {
        keepMoments(node, first, last);
        out.loss[name] += passBack(node, first, last, table, at(pieces, last, piece) + node);
      }
      for (int regime = 0; regime < model.regimes.length; regime++) {
        passToThresholds(normal, name, regime, piece, out);
      }
    }
    addJump(name, false, model.severity[name], out);
    addJump(name, true, model.severityAtZero(name), out);
  }

  private void addJump(int name, boolean atZero, double v, Gradient out) {
    out.jumps()
        .add(
            name,
            atZero,
            jump[0] + v * (jump[1] + v / 2 * (jump[2] + v / 3 * (jump[3] + v / 4 * jump[4]))),
            jump[4] * v * v * v * v / 24);
  }

  private void keepMoments(int node, int first, int last) {
    double chance = 0;
    double m1 = 0;
    double m2 = 0;
    double m3 = 0;
    double m4 = 0;
    double held = 0;
    for (int date = first, s = 0; date <= last; date++) {
      for (int end = steps.end[date]; s < end; s++) {
        double v = steps.value[s];
        double term = reached[s * NODES + node] - chance;
        chance = reached[s * NODES + node];
        held += term * steps.ahead[s];
        m1 += term * v;
        term *= v * v;
        m2 += term;
        m3 += term * v;
        m4 += term * (v * v);
      }
      moments[6 * date] = chance;
      moments[6 * date + 1] = m1;
      moments[6 * date + 2] = m2 * 0.5;
      moments[6 * date + 3] = m3 * (1.0 / 6);
      moments[6 * date + 4] = m4 * (1.0 / 24);
      moments[6 * date + 5] = held;
      held = steps.unpaid[date + 1] == steps.unpaid[date] ? held : 0;
    }
  }

  /**
   * The derivatives without the name are the table's, divided by the series of its moments. Returns
   * the slope in its loss.
   */
  private double passBack(int node, int first, int last, double[] table, int start) {
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    double sum4 = 0;
    double byHeld = 0;
    double worth = 0;
    double byLoss = 0;
    double next = 0;
    for (int date = last, s = steps.count - 1, at = start;
        date >= first;
        date--, at -= pieces.count * ROWS * NODES) {
      double m1 = moments[6 * date + 1];
      double m2 = moments[6 * date + 2];
      double m3 = moments[6 * date + 3];
      double f4 = table[at + 3 * NODES];
      double f3 = table[at + 2 * NODES] - m1 * f4;
      double f2 = table[at + NODES] - m1 * f3 - m2 * f4;
      double paid = table[at + PAID * NODES];
      double paidBefore = table[at + PAID_BEFORE * NODES];
      double f1 = table[at] - m1 * f2 - m2 * f3 - m3 * f4 - paid - paidBefore;
      double f0 = paid * steps.unpaid[date + 1] + paidBefore * steps.unpaid[date];
      boolean waits = steps.unpaid[date + 1] == steps.unpaid[date];
      byHeld = paidBefore + (waits ? paid + byHeld : 0);
      worth +=
          f0 * moments[6 * date]
              + f1 * m1
              + f2 * m2
              + f3 * m3
              + f4 * moments[6 * date + 4]
              - (paidBefore + (waits ? paid : 0)) * moments[6 * date + 5];
      sum0 += f0;
      sum1 += f1;
      sum2 += f2;
      sum3 += f3;
      sum4 += f4;
      for (int from = date == first ? 0 : steps.end[date - 1]; s >= from; s--) {
        double v = steps.value[s];
        double byChance =
            sum0
                - byHeld * steps.ahead[s]
                + v * (sum1 + v * 0.5 * (sum2 + v * (1.0 / 3) * (sum3 + v * 0.25 * sum4)));
        byReached[s * NODES + node] = byChance - next;
        next = byChance;
        double chance = reached[s * NODES + node] - (s == 0 ? 0 : reached[(s - 1) * NODES + node]);
        byLoss +=
            chance
                * steps.perLoss[s]
                * (sum1 + v * (sum2 + v * 0.5 * (sum3 + v * (1.0 / 3) * sum4)));
      }
    }
    jump[0] += sum0 - worth;
    jump[1] += sum1;
    jump[2] += sum2;
    jump[3] += sum3;
    jump[4] += sum4;
    return byLoss;
  }

  private void passToThresholds(NormalRows normal, int name, int regime, int piece, Gradient out) {
    double[] own = model.regimes.length == 1 ? reached : chances;
    if (model.regimes.length > 1) {
      chances(normal, name, regime, piece, 0, own);
    }
    chances(normal, name, regime, piece, STEP, nudged);
    double scale = model.regimes[regime] / (STEP * model.residual[regime * model.names + name]);
    double[] factors = pieces.factors[piece];
    for (int s = 0; s < steps.count; s++) {
      double byLevel = 0;
      double along = 0;
      for (int node = 0, at = s * NODES; node < NODES; node++, at++) {
        double slope = byReached[at] * (nudged[at] - own[at]);
        byLevel += slope;
        along += slope * factors[node];
      }
      if (Math.abs(thresholds[s]) < 1e20) {
        out.beta[name] += scale * (slopes[s] * (levels[s] * byLevel - slopes[s] * along) - along);
        model.loss.edges().addThresholdSlope(name, steps.edge[s], scale * byLevel, out);
      }
    }
  }
}
