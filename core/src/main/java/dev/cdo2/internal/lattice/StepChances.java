package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.math.RowMath;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.StepThresholds;
import dev.cdo2.internal.model.Steps;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The chance of each of some names' {@link Steps}, on a row of nodes, and the way back from slopes
 * in those to the names' hazards, losses and betas. It holds one block of names at a time, and
 * neighbours that default alike share their rows. It allocates only for its first slopes.
 */
public final class StepChances {
  public static final int BLOCK = 128;

  private static final int NODES = Panel.NODES;
  private static final int NONE = -1;

  public final FactorModel model;

  /** The names, which its owner writes before a {@link #refresh}. */
  public final int[] names;

  public int count;

  /** By name of the block in hand, and one more: its first step. */
  public final int[] firstStep = new int[BLOCK + 1];

  /**
   * By step: what it adds, and the offset among the {@link #rows} of the chance of reaching no
   * further than its end.
   */
  public final double[] value;

  public final int[] rowAt;

  /** A row of ones comes first, and one of zeros second. */
  public final double[] rows;

  /** The most steps of a name. */
  public final int most;

  private final RowMath math;
  private final StepThresholds thresholds;
  private final Steps steps;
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

  public StepChances(FactorModel model, RowMath math, int mostNames) {
    this.model = model;
    this.math = math;
    thresholds = model.stepThresholds();
    steps = model.newSteps();
    most = steps.value.length;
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
      firstStep[i + 1] = firstStep[i] + model.steps(name, date, steps).count;
      for (int s = 0; s < steps.count; s++) {
        value[firstStep[i] + s] = steps.value[s];
        rowAt[firstStep[i] + s] =
            steps.edge[s] == Steps.SURVIVES ? 0 : row(name, steps.edge[s]) * NODES;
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
   * The offset among the rows of the chance that one of the block's names is in a step before one.
   */
  public int rowBefore(int i, int step) {
    return step == firstStep[i] ? NODES : rowAt[step - 1];
  }

  /** Writes the chance of one of its steps. */
  public void chance(int i, int step, double[] out) {
    for (int node = 0, high = rowAt[step], low = rowBefore(i, step); node < NODES; node++) {
      out[node] = rows[high + node] - rows[low + node];
    }
  }

  /** Adds every name's cumulants to four rows, each times four scales of its own. */
  public void addCumulants(double[] scales, double[] sums) {
    for (int from = 0; from < count; from += BLOCK) {
      math.addCumulants(load(from), firstStep, rowAt, rows, value, scales, 4 * from, sums);
    }
  }

  /**
   * Keeps the slopes of one of the block's names, under the Gaussian copula.
   *
   * @param byChance for each of its steps, a row of slopes in that step's chance
   * @param byValue for each, the slope in what it adds, summed over the nodes
   */
  public void addSlopes(int i, double[] byChance, double[] byValue) {
    if (kept == null) {
      kept = new Gradient(model);
    }
    int name = names[planned + i];
    int own = model.steps(name, date, steps).count;
    for (int s = 0; s < own; s++) {
      kept.loss[name] += byValue[s] * steps.perLoss[s];
      double end = thresholds.at(name, steps.edge[s]);
      double byThreshold = 0;
      for (int regime = 0, at = name;
          regime < model.regimes.length && Math.abs(end) < 30;
          regime++, at += model.names) {
        double scale = 1 / model.residual[at];
        for (int node = 0; node < NODES; node++) {
          double slope =
              byChance[s * NODES + node] - (s + 1 < own ? byChance[(s + 1) * NODES + node] : 0);
          double z = (end - model.beta[at] * factor[node]) * scale;
          double inZ = slope == 0 ? 0 : slope * model.regimes[regime] * Normal.density(z) * scale;
          byThreshold += inZ;
          kept.beta[name] += inZ * (z * model.beta[at] * scale - factor[node]);
        }
      }
      if (byThreshold != 0) {
        thresholds.addSlope(name, steps.edge[s], byThreshold / Normal.density(end), kept);
      }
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
