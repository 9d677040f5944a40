package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;

/**
 * For names in sectors. Given the common factor the sectors are independent, so each is one name
 * with many outcomes: its names' law, averaged over its own variable.
 */
public final class SectorLattice extends PoolLattice {
  /** The most points of a lattice, past which cells are quicker. */
  private static final int MOST_POINTS = 1500;

  public final SectorNodes nodes;

  /** By sector: the most that it can add. */
  public final double[] mostOf;

  private double largestSector;

  SectorLattice(FactorModel model, double[] sizes, double[] strikes, boolean coarse) {
    super(model, strikes, coarse, false, 4);
    nodes = new SectorNodes(model, sizes);
    mostOf = new double[nodes.members.length];
  }

  @Override
  public boolean isByName() {
    return true;
  }

  @Override
  public double largestPart() {
    return largestSector;
  }

  @Override
  void plan() {
    classes = 0;
    unit = model.loss.isTheSameOnEveryDate() ? model.loss.unit() : 0;
    fit(highestStrike() * (1 + 1e-9));
    onLattice &= lastPoint <= MOST_POINTS;
    limit(Double.MAX_VALUE);
    largestSector = 0;
    for (int sector = 0; sector < mostOf.length; sector++) {
      mostOf[sector] = 0;
      for (int name : nodes.members[sector]) {
        mostOf[sector] += model.state.defaulted.get(name) ? 0 : model.greatestSeverity[name];
      }
      largestSector = Math.max(largestSector, mostOf[sector]);
    }
  }

  /**
   * A sector's law on a lattice has few points that hold anything, so a reverse pass takes cells
   * that those lie on.
   */
  @Override
  public double cellSizeInReverse(double loss) {
    double wanted = cellSize(loss);
    return onLattice && unit > wanted / 4 ? unit / Math.ceil(unit / wanted - 1e-9) : wanted;
  }

  /** Writes a sector's names that can still lose something, and returns their count. */
  public int live(int sector, int[] out) {
    int count = 0;
    for (int name : nodes.members[sector]) {
      if (!model.state.defaulted.get(name) && model.greatestSeverity[name] > 0) {
        out[count++] = name;
      }
    }
    return count;
  }

  /**
   * Writes how the law gathers in clusters, from its mean at each node, as if every name were as
   * likely to default.
   */
  public void clusters(double[] mean, Clusters out) {
    double sum = 0;
    for (int i = firstLive; i < order.length; i++) {
      sum += 4 * Clusters.blurOf(0.5, model.severity[order[i]] / typical);
    }
    for (int node = 0; node < Panel.NODES; node++) {
      double chance = Math.min(1, mean[node] / (typical * (order.length - firstLive)));
      out.spacing[node] = typical;
      out.blur[node] = sum * chance * (1 - chance);
    }
  }
}
