package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.Clusters;
import dev.cdo2.internal.lattice.NodeLaw;
import dev.cdo2.internal.lattice.SectorLattice;
import dev.cdo2.internal.lattice.SectorNodes;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.spi.PoolLaw;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The law of a pool whose names are in sectors, one node of the common factor at a time. Each
 * sector's law is the mean of its names' law over its own variable, and the pool's is their
 * convolution. It has no reverse pass.
 */
final class ReferenceSectorLaw implements PoolLaw {
  private static final int NODES = Panel.NODES;

  private final SectorLattice lattice;
  private final SectorNodes nodes;
  private final NameOutcomes names;
  private final NodeLaw nodeLaw;
  private final double[] mean = new double[NODES];
  private int date;

  /**
   * On the date in hand, by what they are of: some figures for each sector and each of its nodes.
   */
  private final Map<List<?>, double[][][]> known = new HashMap<>();

  ReferenceSectorLaw(SectorLattice lattice) {
    this.lattice = lattice;
    nodes = lattice.nodes;
    names = new NameOutcomes(nodes.model);
    nodeLaw = new NodeLaw(lattice);
  }

  @Override
  public void refresh() {
    lattice.refresh();
    known.clear();
  }

  /**
   * By sector and then by figure: the mean, at one node of the common factor, of what a function
   * gives for the names at a node of theirs.
   */
  private double[][] averaged(int node, IntFunction<double[]> figures, Object... key) {
    return Arrays.stream(known.computeIfAbsent(List.of(key), _ -> atEveryNode(figures)))
        .map(
            byNode -> {
              double[] sum = new double[byNode[0].length];
              for (int own = nodes.from; own < nodes.to; own++) {
                for (int k = 0; k < sum.length; k++) {
                  sum[k] += nodes.weights[own * NODES + node] * byNode[own][k];
                }
              }
              return sum;
            })
        .toArray(double[][]::new);
  }

  private double[][][] atEveryNode(IntFunction<double[]> figures) {
    double[][][] found = new double[nodes.members.length][nodes.count][];
    for (int sector = 0; sector < found.length; sector++) {
      int[] live = new int[nodes.members[sector].length];
      names.select(live, lattice.live(sector, live));
      for (int own = 0; own < nodes.count; own++) {
        if (own % NODES == 0) {
          names.place(date, nodes.row(own));
        }
        found[sector][own] = figures.apply(own % NODES);
      }
    }
    return found;
  }

  @Override
  public void place(int wanted, double[] factors, double[] poolMean, double[] variance) {
    if (wanted != date) {
      known.clear();
    }
    date = wanted;
    nodes.weigh(factors);
    for (int node = 0; node < NODES; node++) {
      double[][] moments = averaged(node, this::moments, "moments");
      mean[node] = Arrays.stream(moments).mapToDouble(own -> own[0]).sum();
      poolMean[node] = mean[node];
      variance[node] =
          Arrays.stream(moments).mapToDouble(own -> Math.max(0, own[1] - own[0] * own[0])).sum();
    }
  }

  /** The mean and the mean square of the loss of the names in hand. */
  private double[] moments(int node) {
    double sum = 0;
    double variance = 0;
    for (int name : names.names) {
      double own = names.moment(node, name, 1);
      sum += own;
      variance += names.moment(node, name, 2) - own * own;
    }
    return new double[] {sum, variance + sum * sum};
  }

  @Override
  public void clusters(Clusters out) {
    lattice.clusters(mean, out);
  }

  private static double[] sum(double[][] sectors, int points) {
    return Arrays.stream(sectors).reduce(NameOutcomes.nothing(points), NameOutcomes::sum);
  }

  @Override
  public void puts(double[] strikes, int from, int to, double[] out) {
    for (int node = 0; node < NODES; node++) {
      double[] law =
          sum(
              averaged(
                  node,
                  own -> names.onLattice(own, lattice.unit, lattice.lastPoint + 1),
                  "lattice"),
              lattice.top + 1);
      for (int k = from; k < to; k++) {
        double strike = strikes[k];
        out[k * NODES + node] =
            IntStream.range(0, law.length)
                .mapToDouble(point -> law[point] * Math.max(0, strike - point * lattice.unit))
                .sum();
      }
    }
  }

  @Override
  public void visit(Cells cells, NodeLaw.Reader reader) {
    for (int node = 0; node < NODES; node++) {
      if (cells.count[node] > 0) {
        double[] law =
            sum(
                averaged(
                    node,
                    own -> names.onCells(own, names.names, cells.unit, cells.most()),
                    "cells",
                    cells.unit,
                    cells.most()),
                cells.count[node]);
        double[][] besides =
            averaged(node, own -> besides(own, cells), "besides", cells.unit, cells.most());
        System.arraycopy(law, 0, nodeLaw.cells, NodeLaw.ZERO, law.length);
        nodeLaw.third = Arrays.stream(besides).mapToDouble(own -> own[1]).sum();
        nodeLaw.fourth = Arrays.stream(besides).mapToDouble(own -> own[2]).sum();
        nodeLaw.finish(
            cells.unit,
            law.length,
            Arrays.stream(besides).mapToDouble(own -> own[0]).reduce(1, (a, b) -> a * b));
        nodeLaw.noClass();
        reader.read(node, nodeLaw);
      }
    }
  }

  /**
   * For the names in hand: the chance that none adds anything, and the two sums of what the cells
   * miss.
   */
  private double[] besides(int node, Cells cells) {
    double none = 1;
    nodeLaw.third = 0;
    nodeLaw.fourth = 0;
    for (int name : names.names) {
      none *= 1 - names.addMissed(node, name, cells, nodeLaw);
    }
    return new double[] {none, nodeLaw.third, nodeLaw.fourth};
  }

  @Override
  public void reverse(Cells cells, Payoff payoff, double[] weights) {
    throw noReverse();
  }

  @Override
  public void keepSlopes() {
    throw noReverse();
  }

  @Override
  public void finishDate(int date, Gradient out) {
    throw noReverse();
  }

  @Override
  public void jumps(Cells cells, Payoff payoff, double[] weights, double[] out, double[] atZero) {
    throw noReverse();
  }

  private static RuntimeException noReverse() {
    return new UnsupportedOperationException("the scalar back end bumps a deal that has sectors");
  }

  @Override
  public boolean givesAdjoints() {
    return false;
  }
}
