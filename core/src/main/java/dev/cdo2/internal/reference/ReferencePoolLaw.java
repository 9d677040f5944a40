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
 * recursion. A name may have several outcomes.
 */
final class ReferencePoolLaw implements PoolLaw {
  private final PoolLattice lattice;
  private final FactorModel model;
  private final NameOutcomes all;
  private final ClassLaws classes;
  private final NodeLaw nodeLaw;
  private final Gradient slopes;
  private final int[] live;
  private final double[] weights = new double[8];
  private int date;

  ReferencePoolLaw(PoolLattice lattice) {
    this.lattice = lattice;
    model = lattice.model;
    all = new NameOutcomes(model);
    classes = new ClassLaws(lattice);
    nodeLaw = new NodeLaw(lattice);
    slopes = new Gradient(model);
    live = new int[model.names];
  }

  @Override
  public void refresh() {
    lattice.refresh();
    all.select(live, lattice.live(true, live));
  }

  @Override
  public void place(int date, double[] normals, double[] mean, double[] variance) {
    this.date = date;
    all.place(date, normals);
    for (int node = 0; node < Panel.NODES; node++) {
      mean[node] = 0;
      variance[node] = 0;
      for (int name : all.names) {
        double own = all.moment(node, name, 1);
        mean[node] += own;
        variance[node] += Math.max(0, all.moment(node, name, 2) - own * own);
      }
    }
  }

  @Override
  public void clusters(Clusters out) {
    for (int node = out.from; node < out.to; node++) {
      out.spacing[node] = lattice.isByName() ? lattice.typical : spacing(node);
      out.blur[node] =
          lattice.isByName() && all.names.length > Clusters.MOST_NAMES
              ? Double.MAX_VALUE
              : blur(node, out.spacing[node]);
    }
  }

  /** The mean loss of the names whose default is in doubt. */
  private double spacing(int node) {
    double doubt = Clusters.TINY;
    double sum = Clusters.TINY * lattice.typical;
    for (int name : all.names) {
      double p = all.chance[node][name][0];
      doubt += p * (1 - p);
      sum += p * (1 - p) * all.loss[node][name][0];
    }
    return sum / doubt;
  }

  private double blur(int node, double spacing) {
    double sum = 0;
    for (int name : all.names) {
      for (int s = 0; s < all.loss[node][name].length; s++) {
        sum += Clusters.blurOf(all.chance[node][name][s], all.loss[node][name][s] / spacing);
      }
    }
    return sum;
  }

  /** By name in the model, for classes: its chance of having defaulted. */
  private double[] defaults(int node) {
    double[] chance = new double[model.names];
    for (int name : all.names) {
      chance[name] = all.chance[node][name][0];
    }
    return chance;
  }

  /** Without any class that is kept apart. */
  private double[] onLattice(int node) {
    if (lattice.isByName()) {
      return all.onLattice(node, lattice.unit, lattice.top + 1);
    }
    classes.run(defaults(node));
    return classes.law;
  }

  @Override
  public void puts(double[] strikes, int from, int to, double[] out) {
    for (int node = 0; node < Panel.NODES; node++) {
      double[] law = onLattice(node);
      for (int k = from; k < to; k++) {
        out[k * Panel.NODES + node] =
            lattice.apart ? classes.put(strikes[k]) : put(law, strikes[k]);
      }
    }
  }

  private double put(double[] law, double strike) {
    return IntStream.rangeClosed(0, lattice.top)
        .mapToDouble(point -> law[point] * Math.max(0, strike - point * lattice.unit))
        .sum();
  }

  @Override
  public int addProbabilities(double[] nodeWeights, double[] out) {
    for (int node = 0; node < Panel.NODES; node++) {
      double[] law = onLattice(node);
      for (int point = 0; point <= lattice.top; point++) {
        out[point] += nodeWeights[node] * law[point];
      }
    }
    return lattice.top;
  }

  @Override
  public void visit(Cells cells, NodeLaw.Reader reader) {
    int[] onCells = Arrays.copyOf(live, lattice.live(false, live));
    for (int node = 0; node < Panel.NODES; node++) {
      if (cells.count[node] > 0) {
        double[] law = all.onCells(node, onCells, cells.unit, cells.count[node]);
        double none = 1;
        nodeLaw.third = 0;
        nodeLaw.fourth = 0;
        for (int name : onCells) {
          none *= 1 - all.addMissed(node, name, cells, nodeLaw);
        }
        System.arraycopy(law, 0, nodeLaw.cells, NodeLaw.ZERO, law.length);
        nodeLaw.finish(cells.unit, law.length, none);
        nodeLaw.noClass();
        if (lattice.apart) {
          nodeLaw.most = lattice.mostDefaults[0];
          nodeLaw.classLoss = all.loss[node][lattice.order[lattice.classFrom[0]]][0];
          classes.countDefaults(0, defaults(node), nodeLaw.counts);
        }
        reader.read(node, nodeLaw);
      }
    }
  }

  /** Goes forward through the law before each name, and back through the payoff's mean after it. */
  @Override
  public void reverse(Cells cells, Payoff payoff, double[] nodeWeights) {
    int count = all.names.length;
    for (int node = 0; node < Panel.NODES; node++) {
      int size = cells.count[node];
      double[] value = new double[size];
      double ofLoss = payoff.write(node, cells.unit, size, value);
      double[][] before = new double[count + 1][];
      before[0] = NameOutcomes.nothing(size);
      for (int i = 0; i < count; i++) {
        int name = all.names[i];
        before[i + 1] =
            NameOutcomes.sum(
                before[i],
                all.onCells(all.loss[node][name], all.chance[node][name], cells.unit, size));
      }
      for (int i = count - 1; i >= 0; i--) {
        value =
            passBack(node, all.names[i], before[i], value, ofLoss, cells.unit, nodeWeights[node]);
      }
    }
  }

  /** Keeps one name's slopes, from the payoff's mean after it. Returns that mean before it. */
  private double[] passBack(
      int node, int name, double[] law, double[] after, double ofLoss, double unit, double weight) {
    double[] losses = all.loss[node][name];
    double[] byChance = new double[losses.length];
    double[] byLoss = new double[losses.length];
    double[] value = after.clone();
    for (int s = 0; s < losses.length; s++) {
      int first = NameOutcomes.share(losses[s] / unit, weights);
      double inChance = ofLoss * losses[s];
      double inLoss = ofLoss;
      for (int k = 0; k < after.length; k++) {
        double rise = -after[k];
        for (int m = 0; m < 4 && k + first + m < after.length; m++) {
          rise += weights[m] * after[k + first + m];
          inLoss += law[k] * weights[4 + m] * after[k + first + m] / unit;
        }
        inChance += law[k] * rise;
        value[k] += all.chance[node][name][s] * rise;
      }
      byChance[s] = weight * inChance;
      byLoss[s] = weight * inLoss;
    }
    model.loss.addSlopes(name, date, all.factors[node], byChance, byLoss, slopes);
    return value;
  }

  /** A reverse pass has kept them already. */
  @Override
  public void keepSlopes() {}

  @Override
  public void finishDate(int date, Gradient out) {
    out.add(slopes);
    slopes.clear();
  }

  /** Builds the law again for each name, with its default certain. */
  @Override
  public void jumps(
      Cells cells, Payoff payoff, double[] nodeWeights, double[] out, double[] atZero) {
    Arrays.fill(out, 0);
    Arrays.fill(atZero, 0);
    for (int node = 0; node < Panel.NODES; node++) {
      double before = mean(cells, payoff, node, -1, 0);
      for (int name : all.names) {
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
    int[] others = Arrays.stream(all.names).filter(name -> name != certain).toArray();
    double[] law =
        NameOutcomes.sum(
            all.onCells(node, others, cells.unit, value.length),
            all.onCells(new double[] {lost}, new double[] {1}, cells.unit, value.length));
    return ofLoss
            * (lost + Arrays.stream(others).mapToDouble(name -> all.moment(node, name, 1)).sum())
        + IntStream.range(0, value.length).mapToDouble(k -> law[k] * value[k]).sum();
  }

  @Override
  public boolean givesAdjoints() {
    return false;
  }
}
