package dev.cdo2.simd.law;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.Clusters;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.names.OutcomeChances;
import dev.cdo2.simd.names.OutcomeKernels;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The law of a pool whose names have several {@link Outcomes} each, with the nodes across the
 * lanes.
 */
public final class OutcomeLaw implements PoolLaw {
  private static final int NODES = Panel.NODES;

  private final Columns columns;
  private final PoolLattice lattice;
  private final OutcomeKernels math;
  private final OutcomeChances chances;
  private final OutcomeSums sums;
  private final NodeLaw nodeLaw;
  private final double[] ones;
  private final double[] cumulants = new double[4 * NODES];
  private final double[] row = new double[NODES];

  private @Nullable OutcomeAdjoint adjoint;

  public OutcomeLaw(Columns columns, PoolLattice lattice) {
    this.columns = columns;
    this.lattice = lattice;
    math = new OutcomeKernels(columns);
    chances = new OutcomeChances(lattice.model, math, lattice.model.names);
    sums = new OutcomeSums(chances, math);
    nodeLaw = new NodeLaw(lattice);
    ones = DoubleStream.generate(() -> 1).limit(4L * lattice.model.names).toArray();
  }

  @Override
  public void refresh() {
    lattice.refresh();
    FactorModel model = lattice.model;
    int count = 0;
    for (int name = 0; name < model.names; name++) {
      if (!model.state.defaulted.get(name) && model.greatestSeverity[name] > 0) {
        chances.names[count++] = name;
      }
    }
    chances.refresh(count);
  }

  @Override
  public void place(int date, double[] nodes, double[] mean, double[] variance) {
    chances.place(date, nodes);
    Arrays.fill(cumulants, 0);
    chances.addCumulants(ones, cumulants);
    for (int node = 0; node < NODES; node++) {
      mean[node] = cumulants[node];
      variance[node] = Math.max(0, cumulants[NODES + node]);
    }
  }

  @Override
  public void clusters(Clusters out) {
    Arrays.fill(out.spacing, lattice.typical);
    Arrays.fill(out.blur, chances.count > Clusters.MOST_NAMES ? Double.MAX_VALUE : 0);
    for (int from = 0;
        from < chances.count && chances.count <= Clusters.MOST_NAMES;
        from += OutcomeChances.BLOCK) {
      for (int i = 0, size = chances.load(from); i < size; i++) {
        for (int s = chances.firstOutcome[i]; s < chances.firstOutcome[i + 1]; s++) {
          chances.chance(i, s, row);
          for (int node = out.from; node < out.to; node++) {
            out.blur[node] += Clusters.blurOf(row[node], chances.value[s] / lattice.typical);
          }
        }
      }
    }
  }

  @Override
  public void puts(double[] strikes, int from, int to, double[] out) {
    sums.puts(lattice.unit, lattice.stride, lattice.top + 1, strikes, from, to, out);
  }

  @Override
  public int addProbabilities(double[] weights, double[] out) {
    double[] law = sums.onLattice(lattice.unit, lattice.stride, lattice.top + 1);
    for (int point = 0; point <= lattice.top; point++) {
      double even = 0;
      double odd = 0;
      for (int node = 0; node < NODES; node += 2) {
        even += weights[node] * law[point * NODES + node];
        odd += weights[node + 1] * law[point * NODES + node + 1];
      }
      out[point] += even + odd;
    }
    return lattice.top;
  }

  @Override
  public void visit(Cells cells, NodeLaw.Reader reader) {
    if (cells.most() == 0) {
      return;
    }
    double[] law = sums.onCells(cells.unit, cells.most());
    nodeLaw.noClass();
    for (int node = 0; node < NODES; node++) {
      if (cells.count[node] > 0) {
        for (int k = 0; k < cells.count[node]; k++) {
          nodeLaw.cells[NodeLaw.ZERO + k] = law[k * NODES + node];
        }
        nodeLaw.third = sums.third[node];
        nodeLaw.fourth = sums.fourth[node];
        nodeLaw.finish(cells.unit, cells.count[node], sums.none[node]);
        reader.read(node, nodeLaw);
      }
    }
  }

  private OutcomeAdjoint adjoint() {
    if (adjoint == null) {
      adjoint = new OutcomeAdjoint(chances, sums, math);
    }
    return adjoint;
  }

  @Override
  public void reverse(Cells cells, Payoff payoff, double[] weights) {
    adjoint().addSlopes(cells, payoff, weights);
  }

  @Override
  public void reverse(double[] derivatives) {
    adjoint().addSlopes(derivatives);
  }

  /** A reverse pass has kept them already. */
  @Override
  public void keepSlopes() {}

  @Override
  public void finishDate(int date, Gradient out) {
    chances.moveTo(out);
  }

  @Override
  public void jumps(Cells cells, Payoff payoff, double[] weights, double[] out, double[] atZero) {
    adjoint().jumps(cells, payoff, weights, out, atZero);
  }

  @Override
  public boolean givesAdjoints() {
    return true;
  }

  @Override
  public void close() {
    columns.close();
  }
}
