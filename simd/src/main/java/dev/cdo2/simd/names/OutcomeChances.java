package dev.cdo2.simd.names;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Edges;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Outcomes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The chance of each of some names' {@link Outcomes}, on a row of nodes, and the way back from
 * slopes in those to the names' hazards, losses and betas. It holds one block of names at a time,
 * and neighbours that default alike share their rows. It allocates only for its first slopes.
 */
public final class OutcomeChances {
  public static final int BLOCK = 128;

  private static final int NODES = Panel.NODES;
  private static final int NONE = -1;

  public final FactorModel model;

  /** The names, which its owner writes before a {@link #refresh}. */
  public final int[] names;

  public int count;

  /** By name of the block in hand, and one more: its first outcome. */
  public final int[] firstOutcome = new int[BLOCK + 1];

  /**
   * By outcome: what it adds, and the offset among the {@link #rows} of the chance of reaching no
   * further than its end.
   */
  public final double[] value;

  public final int[] rowAt;

  /** A row of ones comes first, and one of zeros second. */
  public final double[] rows;

  /** The most outcomes of a name. */
  public final int most;

  private final OutcomeKernels math;
  private final Edges thresholds;
  private final Outcomes outcomes;
  private final double[] factor = new double[NODES];

  /**
   * By row: the name, the edge and the threshold that it is of, and those as the level and the
   * slope of a normal law.
   */
  private final int[] nameOf;

  private final int[] edgeOf;

  private final double[] threshold;
  private final double[] levels;
  private final double[] slopes;

  /** By edge, the row of the run of alike names in hand. */
  private final int[] rowOf;

  /** The first row of that run. */
  private int firstRow;

  private int rowCount;
  private int date;
  private int planned = NONE;
  private boolean evaluated;
  private @Nullable Gradient kept;

  public OutcomeChances(FactorModel model, OutcomeKernels math, int mostNames) {
    this.model = model;
    this.math = math;
    thresholds = model.loss.edges();
    outcomes = model.loss.newOutcomes();
    most = outcomes.value.length;
    names = new int[mostNames];
    value = new double[Math.min(BLOCK, mostNames) * most];
    rowAt = new int[value.length];
    nameOf = new int[value.length + 2];
    edgeOf = new int[nameOf.length];
    threshold = new double[nameOf.length];
    levels = new double[nameOf.length];
    slopes = new double[nameOf.length];
    rows = new double[nameOf.length * NODES];
    rowOf = new int[IntStream.range(0, model.names).map(thresholds::edges).max().orElse(0)];
  }

  /** Takes in the market, and so many of the names. */
  public void refresh(int count) {
    this.count = count;
    planned = NONE;
  }

  /** Moves to a date and a row of standard normal factors. */
  public void place(int date, double[] normals) {
    planned = date == this.date ? planned : NONE;
    this.date = date;
    evaluated = false;
    for (int node = 0; node < NODES; node++) {
      factor[node] = model.copula.factor.fromNormal(normals[node]);
    }
  }

  /** Takes the block that starts at a position among the names, and returns its size. */
  public int load(int from) {
    int size = Math.min(BLOCK, count - from);
    if (planned != from) {
      plan(from, size);
    }
    if (!evaluated && model.copula.normalLaws && model.regimes.length == 1) {
      math.chances(levels, slopes, rowCount, factor, rows);
    } else if (!evaluated) {
      for (int at = 2 * NODES; at < rowCount * NODES; at++) {
        rows[at] =
            model.conditionalProbability(
                nameOf[at / NODES], threshold[at / NODES], factor[at % NODES]);
      }
    }
    Arrays.fill(rows, 0, NODES, 1);
    Arrays.fill(rows, NODES, 2 * NODES, 0);
    evaluated = true;
    return size;
  }

  private void plan(int from, int size) {
    planned = from;
    evaluated = false;
    rowCount = 2;
    for (int i = 0; i < size; i++) {
      int name = names[from + i];
      if (i == 0 || !thresholds.areAlike(names[from + i - 1], name)) {
        firstRow = rowCount;
      }
      firstOutcome[i + 1] = firstOutcome[i] + model.loss.outcomes(name, date, outcomes).count;
      for (int s = 0; s < outcomes.count; s++) {
        value[firstOutcome[i] + s] = outcomes.value[s];
        rowAt[firstOutcome[i] + s] =
            outcomes.edge[s] == Outcomes.SURVIVES ? 0 : row(name, outcomes.edge[s]) * NODES;
      }
    }
  }

  private int row(int name, int edge) {
    int row = rowOf[edge];
    if (row < firstRow || row >= rowCount || edgeOf[row] != edge) {
      row = rowCount++;
      rowOf[edge] = row;
      edgeOf[row] = edge;
      nameOf[row] = name;
      threshold[row] = thresholds.at(name, edge);
      levels[row] = (threshold[row] - model.shift[name]) / model.residual[name];
      slopes[row] = model.beta[name] / model.residual[name];
    }
    return row;
  }

  /**
   * The offset among the rows of the chance that one of the block's names is in an outcome before
   * one.
   */
  public int rowBefore(int i, int step) {
    return step == firstOutcome[i] ? NODES : rowAt[step - 1];
  }

  /** The chance of one of its outcomes at a node. */
  public double chance(int i, int step, int node) {
    return rows[rowAt[step] + node] - rows[rowBefore(i, step) + node];
  }

  /** Writes the same at every node. */
  public void chance(int i, int step, double[] out) {
    for (int node = 0, high = rowAt[step], low = rowBefore(i, step); node < NODES; node++) {
      out[node] = rows[high + node] - rows[low + node];
    }
  }

  /** Adds every name's cumulants to four rows, each times four scales of its own. */
  public void addCumulants(double[] scales, double[] sums) {
    for (int from = 0; from < count; from += BLOCK) {
      math.addCumulants(load(from), firstOutcome, rowAt, rows, value, scales, 4 * from, sums);
    }
  }

  /**
   * Keeps the slopes of one of the block's names.
   *
   * @param byChance for each of its outcomes, a row of slopes in that outcome's chance
   * @param byValue for each, the slope in what it adds, summed over the nodes
   */
  public void addSlopes(int i, double[] byChance, double[] byValue) {
    if (kept == null) {
      kept = new Gradient(model);
    }
    int name = names[planned + i];
    int own = model.loss.outcomes(name, date, outcomes).count;
    for (int s = 0; s < own; s++) {
      kept.loss[name] += byValue[s] * outcomes.perLoss[s];
      double end = thresholds.at(name, outcomes.edge[s]);
      double byThreshold = 0;
      for (int regime = 0, at = name;
          regime < model.regimes.length && Math.abs(end) < 1e20;
          regime++, at += model.names) {
        double scale = 1 / model.residual[at];
        for (int node = 0; node < NODES; node++) {
          double slope =
              byChance[s * NODES + node] - (s + 1 < own ? byChance[(s + 1) * NODES + node] : 0);
          double z = (end - model.beta[at] * factor[node]) * scale;
          double inZ =
              slope == 0 ? 0 : slope * model.regimes[regime] * model.copula.own.density(z) * scale;
          byThreshold += inZ;
          kept.beta[name] += inZ * (z * model.beta[at] * scale - factor[node]);
        }
      }
      thresholds.addThresholdSlope(name, outcomes.edge[s], byThreshold, kept);
    }
  }

  /** Empties the slopes that have been kept into a gradient. */
  public void moveTo(Gradient out) {
    if (kept != null) {
      out.add(kept);
      kept.clear();
    }
  }
}
