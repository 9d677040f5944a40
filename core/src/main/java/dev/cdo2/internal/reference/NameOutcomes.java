package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Outcomes;
import dev.cdo2.internal.spi.PartSums;
import java.util.Arrays;

/** Some names' outcomes on a row of nodes, and their sum, one node and one name at a time. */
final class NameOutcomes implements PartSums {
  /** The names in hand. */
  int[] names = {};

  /** By node and then by name in the model: what it can add, and the chance of each. */
  final double[][][] loss;

  final double[][][] chance;

  final double[] factors = new double[Panel.NODES];

  private final FactorModel model;
  private final Outcomes scratch;
  private final double[] weights = new double[8];

  NameOutcomes(FactorModel model) {
    this.model = model;
    scratch = model.loss.newOutcomes();
    loss = new double[Panel.NODES][model.names][];
    chance = new double[Panel.NODES][model.names][];
  }

  @Override
  public void writeNormals(double[] levels, double[] slopes, int count, double[] x, double[] out) {
    for (int at = 0; at < count * Panel.NODES; at++) {
      out[at] =
          Normal.cdf(levels[at / Panel.NODES] - slopes[at / Panel.NODES] * x[at % Panel.NODES]);
    }
  }

  @Override
  public void select(int[] given, int count) {
    names = Arrays.copyOf(given, count);
  }

  @Override
  public void place(int date, double[] nodes) {
    model.loss.prepare();
    for (int node = 0; node < Panel.NODES; node++) {
      factors[node] = model.copula.factor.fromNormal(nodes[node]);
      for (int name : names) {
        int count = model.loss.given(name, date, factors[node], scratch).count;
        loss[node][name] = Arrays.copyOf(scratch.value, count);
        chance[node][name] = Arrays.copyOf(scratch.chance, count);
      }
    }
  }

  /** The mean of a power of a name's loss. */
  double moment(int node, int name, int power) {
    double sum = 0;
    for (int s = 0; s < loss[node][name].length; s++) {
      double term = chance[node][name][s];
      for (int i = 0; i < power; i++) {
        term *= loss[node][name][s];
      }
      sum += term;
    }
    return sum;
  }

  @Override
  public void addCumulants(double[] scales, double[] sums) {
    for (int node = 0; node < Panel.NODES; node++) {
      for (int i = 0; i < names.length; i++) {
        double m1 = moment(node, names[i], 1);
        double m2 = moment(node, names[i], 2);
        double m3 = moment(node, names[i], 3);
        double m4 = moment(node, names[i], 4);
        double[] cumulants = {
          m1,
          m2 - m1 * m1,
          m3 - 3 * m2 * m1 + 2 * m1 * m1 * m1,
          m4 - 4 * m3 * m1 - 3 * m2 * m2 + 12 * m2 * m1 * m1 - 6 * m1 * m1 * m1 * m1
        };
        for (int k = 0; k < 4; k++) {
          sums[k * Panel.NODES + node] += scales[4 * i + k] * cumulants[k];
        }
      }
    }
  }

  @Override
  public double[] onCells(double unit, int cells) {
    double[] rows = new double[cells * Panel.NODES];
    for (int node = 0; node < Panel.NODES; node++) {
      double[] law = onCells(node, names, unit, cells);
      for (int k = 0; k < cells; k++) {
        rows[k * Panel.NODES + node] = law[k];
      }
    }
    return rows;
  }

  /** The law of the sum of some of the names, on so many cells. */
  double[] onCells(int node, int[] some, double unit, int cells) {
    double[] law = nothing(cells);
    for (int name : some) {
      law = sum(law, onCells(loss[node][name], chance[node][name], unit, cells));
    }
    return law;
  }

  /**
   * Adds the moments that the cells miss of one name. Returns its chance of reaching the last
   * outcome that adds anything.
   */
  double addMissed(int node, int name, Cells cells, NodeLaw out) {
    double reached = 0;
    double adding = 0;
    for (int s = 0; s < loss[node][name].length; s++) {
      double inCells = loss[node][name][s] / cells.unit;
      double missed =
          inCells > cells.most() + 1
              ? 0
              : chance[node][name][s] * Cells.missed(inCells - Cells.first(inCells));
      out.third += inCells < 1 ? missed : 0;
      out.fourth += inCells < 1 ? 0 : missed;
      reached += chance[node][name][s];
      adding = inCells > 0 ? reached : adding;
    }
    return adding;
  }

  /** The law of one name, each of whose losses is shared among four cells. */
  double[] onCells(double[] losses, double[] chances, double unit, int cells) {
    double[] own = nothing(cells);
    for (int s = 0; s < losses.length; s++) {
      own[0] -= chances[s];
      int first = share(losses[s] / unit, weights);
      for (int m = 0; m < 4 && first + m < cells; m++) {
        own[first + m] += chances[s] * weights[m];
      }
    }
    return own;
  }

  /** Writes the four weights and their slopes for a loss in cells, and returns the first cell. */
  static int share(double inCells, double[] out) {
    double within = Math.min(inCells, Cells.MOST + 4.0);
    Cells.weigh(within - Cells.first(within), out);
    return Cells.first(within);
  }

  /**
   * The law of the sum of all the names, on so many points of a lattice that every loss lies on.
   */
  double[] onLattice(int node, double unit, int points) {
    double[] law = nothing(points);
    for (int name : names) {
      double[] own = nothing(points);
      for (int s = 0; s < loss[node][name].length; s++) {
        own[0] -= chance[node][name][s];
        double point = Math.rint(loss[node][name][s] / unit);
        if (point < points) {
          own[(int) point] += chance[node][name][s];
        }
      }
      law = sum(law, own);
    }
    return law;
  }

  /** The law of no loss. */
  static double[] nothing(int points) {
    double[] law = new double[Math.max(1, points)];
    law[0] = 1;
    return law;
  }

  /** The law of the sum of two independent losses, as far as the first's reaches. */
  static double[] sum(double[] law, double[] own) {
    double[] both = new double[law.length];
    for (int j = 0; j < own.length; j++) {
      if (own[j] != 0) {
        for (int k = j; k < law.length; k++) {
          both[k] += own[j] * law[k - j];
        }
      }
    }
    return both;
  }
}
