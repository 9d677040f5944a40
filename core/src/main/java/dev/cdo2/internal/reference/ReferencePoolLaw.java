package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.Clusters;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.spi.PoolLaw;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The law of a pool's loss, one node and one name at a time: Andersen, Sidenius and Basu's
 * recursion.
 */
final class ReferencePoolLaw implements PoolLaw {
  private final PoolLattice lattice;
  private final FactorModel model;
  private final ClassLaws classes;
  private final NodeLaw nodeLaw;
  private final int[] live;
  private final double[] weights = new double[8];
  private final double[] nodes = new double[Panel.NODES];

  /**
   * By node and name: its chance of having defaulted and its loss if it has; and the last reverse
   * pass's slopes in those.
   */
  private final double[][] chance;

  private final double[][] loss;
  private final double[][] byChance;
  private final double[][] byLoss;
  private final NameSlopes slopes;
  private int date;

  ReferencePoolLaw(PoolLattice lattice) {
    this.lattice = lattice;
    model = lattice.model;
    classes = new ClassLaws(lattice);
    nodeLaw = new NodeLaw(lattice);
    live = new int[model.names];
    chance = new double[Panel.NODES][model.names];
    loss = new double[Panel.NODES][model.names];
    byChance = new double[Panel.NODES][model.names];
    byLoss = new double[Panel.NODES][model.names];
    slopes = new NameSlopes(model);
  }

  @Override
  public void refresh() {
    lattice.refresh();
    var _ = model.thresholds();
  }

  @Override
  public void place(int date, double[] normals, double[] mean, double[] variance) {
    this.date = date;
    double[] thresholds = model.thresholds();
    int count = lattice.live(true, live);
    for (int node = 0; node < Panel.NODES; node++) {
      nodes[node] = normals[node];
      double factor = model.copula.factor.fromNormal(normals[node]);
      mean[node] = 0;
      variance[node] = 0;
      for (int i = 0; i < count; i++) {
        int name = live[i];
        double p =
            model.conditionalProbability(name, thresholds[name * model.dates + date], factor);
        double w = model.conditionalLoss(name, date, factor);
        chance[node][name] = p;
        loss[node][name] = w;
        mean[node] += p * w;
        variance[node] += p * (1 - p) * w * w;
      }
    }
  }

  @Override
  public void clusters(Clusters out) {
    int count = lattice.live(true, live);
    for (int node = out.from; node < out.to; node++) {
      double[] p = chance[node];
      double[] w = loss[node];
      double doubt =
          Clusters.TINY
              + Arrays.stream(live, 0, count).mapToDouble(name -> p[name] * (1 - p[name])).sum();
      double spacing =
          (Clusters.TINY * lattice.typical
                  + Arrays.stream(live, 0, count)
                      .mapToDouble(name -> p[name] * (1 - p[name]) * w[name])
                      .sum())
              / doubt;
      out.spacing[node] = spacing;
      out.blur[node] =
          Arrays.stream(live, 0, count)
              .mapToDouble(name -> Clusters.blurOf(p[name], w[name] / spacing))
              .sum();
    }
  }

  @Override
  public void puts(double[] strikes, int from, int to, double[] out) {
    for (int node = 0; node < Panel.NODES; node++) {
      classes.run(chance[node]);
      for (int k = from; k < to; k++) {
        out[k * Panel.NODES + node] = classes.put(strikes[k]);
      }
    }
  }

  @Override
  public int addProbabilities(double[] nodeWeights, double[] out) {
    for (int node = 0; node < Panel.NODES; node++) {
      classes.run(chance[node]);
      for (int point = 0; point <= lattice.top; point++) {
        out[point] += nodeWeights[node] * classes.law[point];
      }
    }
    return lattice.top;
  }

  @Override
  public void visit(Cells cells, NodeLaw.Reader reader) {
    int count = lattice.live(false, live);
    for (int node = 0; node < Panel.NODES; node++) {
      if (cells.count[node] > 0) {
        double[] law = new double[cells.count[node]];
        law[0] = 1;
        double none = 1;
        nodeLaw.third = 0;
        nodeLaw.fourth = 0;
        for (int i = 0; i < count; i++) {
          double p = chance[node][live[i]];
          double inCells = loss[node][live[i]] / cells.unit;
          addName(law, p, inCells);
          none *= 1 - p;
          double missed =
              inCells > cells.most() + 1 ? 0 : p * Cells.missed(inCells - Cells.first(inCells));
          nodeLaw.third += inCells < 1 ? missed : 0;
          nodeLaw.fourth += inCells < 1 ? 0 : missed;
        }
        System.arraycopy(law, 0, nodeLaw.cells, NodeLaw.ZERO, law.length);
        nodeLaw.finish(cells.unit, law.length, none);
        nodeLaw.noClass();
        if (lattice.apart) {
          nodeLaw.most = lattice.mostDefaults[0];
          nodeLaw.classLoss = loss[node][lattice.order[lattice.classFrom[0]]];
          classes.countDefaults(0, chance[node], nodeLaw.counts);
        }
        reader.read(node, nodeLaw);
      }
    }
  }

  /** Sets the four weights and their slopes for a loss in cells, and returns the first cell. */
  private int share(double inCells) {
    double within = Math.min(inCells, Cells.MOST + 4.0);
    int first = Cells.first(within);
    Cells.weigh(within - first, weights);
    return first;
  }

  private void addName(double[] law, double p, double inCells) {
    int first = share(inCells);
    for (int k = law.length - 1; k >= 0; k--) {
      double arriving = 0;
      for (int m = 0; m < 4 && k - first - m >= 0; m++) {
        arriving += weights[m] * law[k - first - m];
      }
      law[k] = (1 - p) * law[k] + p * arriving;
    }
  }

  /** Goes forward through the law before each name, and back through the payoff's mean after it. */
  @Override
  public void reverse(Cells cells, Payoff payoff, double[] nodeWeights) {
    int count = lattice.live(true, live);
    for (int node = 0; node < Panel.NODES; node++) {
      int size = cells.count[node];
      double unit = cells.unit;
      double[] value = new double[size];
      double ofLoss = payoff.write(node, unit, size, value);
      double[][] before = new double[count + 1][];
      before[0] = IntStream.range(0, size).mapToDouble(k -> k == 0 ? 1 : 0).toArray();
      for (int i = 0; i < count; i++) {
        before[i + 1] = before[i].clone();
        addName(before[i + 1], chance[node][live[i]], loss[node][live[i]] / unit);
      }
      Arrays.fill(byChance[node], 0);
      Arrays.fill(byLoss[node], 0);
      for (int i = count - 1; i >= 0; i--) {
        int name = live[i];
        double p = chance[node][name];
        int first = share(loss[node][name] / unit);
        double inChance = ofLoss * loss[node][name];
        double inLoss = ofLoss;
        for (int k = 0; k < size; k++) {
          double rise = -value[k];
          for (int m = 0; m < 4 && k + first + m < size; m++) {
            rise += weights[m] * value[k + first + m];
            inLoss += before[i][k] * weights[4 + m] * value[k + first + m] / unit;
          }
          inChance += before[i][k] * rise;
          value[k] += p * rise;
        }
        byChance[node][name] = nodeWeights[node] * inChance;
        byLoss[node][name] = nodeWeights[node] * inLoss;
      }
    }
  }

  @Override
  public void keepSlopes() {
    for (int node = 0; node < Panel.NODES; node++) {
      slopes.add(date, nodes[node], byChance[node], byLoss[node]);
    }
  }

  @Override
  public void finishDate(int date, Gradient out) {
    slopes.finishDate(date, out);
  }

  /** Builds the law again for each name, with its default certain. */
  @Override
  public void jumps(
      Cells cells, Payoff payoff, double[] nodeWeights, double[] out, double[] atZero) {
    int count = lattice.live(true, live);
    Arrays.fill(out, 0);
    Arrays.fill(atZero, 0);
    for (int node = 0; node < Panel.NODES; node++) {
      double before = mean(cells, payoff, node, -1, 0);
      for (int i = 0; i < count; i++) {
        int name = live[i];
        out[name] +=
            nodeWeights[node] * (mean(cells, payoff, node, name, model.severity[name]) - before);
        atZero[name] +=
            nodeWeights[node]
                * (mean(cells, payoff, node, name, model.severityAtZero(name)) - before);
      }
    }
  }

  /** A payoff's mean at a node, if one name is sure to lose so much. */
  private double mean(Cells cells, Payoff payoff, int node, int certain, double lost) {
    double[] value = new double[cells.count[node]];
    double ofLoss = payoff.write(node, cells.unit, value.length, value);
    double[] law = IntStream.range(0, value.length).mapToDouble(k -> k == 0 ? 1 : 0).toArray();
    double sum = 0;
    for (int i = 0, count = lattice.live(true, live); i < count; i++) {
      double p = live[i] == certain ? 1 : chance[node][live[i]];
      double w = live[i] == certain ? lost : loss[node][live[i]];
      addName(law, p, w / cells.unit);
      sum += ofLoss * p * w;
    }
    return sum + IntStream.range(0, law.length).mapToDouble(k -> law[k] * value[k]).sum();
  }

  @Override
  public boolean givesAdjoints() {
    return false;
  }
}
