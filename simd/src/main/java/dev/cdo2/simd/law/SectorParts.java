package dev.cdo2.simd.law;

import dev.cdo2.internal.lattice.SectorLattice;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.simd.names.OutcomeChances;

/**
 * Each sector's law at every one of its {@link SectorNodes}, on one date and on even points of one
 * size. Only the points that hold anything are kept. Its buffers grow to the most that it has met.
 */
final class SectorParts {
  private static final int NODES = Panel.NODES;
  private static final double NEGLIGIBLE = 1e-16;

  /** By sector: its points that hold anything, and their count. */
  final int[][] shifts;

  final int[] used;

  /** By sector, at {@code i * nodes + node}: the chance of the i-th of those. */
  final double[][] chances;

  /**
   * On cells, by sector and at {@code k * nodes + node}: {@link OutcomeSums#none}, and then the two
   * sums of what the cells miss.
   */
  final double[][] besides;

  private final SectorLattice lattice;
  private int date = -1;
  private double unit;
  private int points;
  private boolean onCells;

  SectorParts(SectorLattice lattice) {
    this.lattice = lattice;
    int sectors = lattice.mostOf.length;
    shifts = new int[sectors][0];
    used = new int[sectors];
    chances = new double[sectors][0];
    besides = new double[sectors][3 * lattice.nodes.count];
  }

  void forget() {
    date = -1;
  }

  boolean holds(int date, double unit, int points, boolean onCells) {
    return date == this.date
        && unit == this.unit
        && points <= this.points
        && onCells == this.onCells;
  }

  /**
   * The points that a sector can reach on cells of a size, where each name's loss is spread over
   * two more.
   */
  static int reach(SectorLattice lattice, int sector, double unit, int points) {
    return (int)
        Math.min(
            points,
            (lattice.mostOf[sector] + lattice.largestAtZero) / unit
                + 2.0 * lattice.nodes.members[sector].length
                + 4);
  }

  void build(
      OutcomeChances names, OutcomeSums sums, int date, double unit, int points, boolean onCells) {
    this.date = date;
    this.unit = unit;
    this.points = points;
    this.onCells = onCells;
    int nodes = lattice.nodes.count;
    for (int sector = 0; sector < used.length; sector++) {
      int size = reach(lattice, sector, unit, points);
      if (shifts[sector].length < size) {
        shifts[sector] = new int[2 * size];
        chances[sector] = new double[2 * size * nodes];
      }
      names.refresh(lattice.live(sector, names.names));
      for (int first = 0; first < nodes; first += NODES) {
        names.place(date, lattice.nodes.row(first));
        double[] law = onCells ? sums.onCells(unit, size) : sums.onLattice(unit, 1, size);
        for (int point = 0; point < size; point++) {
          System.arraycopy(law, point * NODES, chances[sector], point * nodes + first, NODES);
        }
        System.arraycopy(sums.none, 0, besides[sector], first, NODES);
        System.arraycopy(sums.third, 0, besides[sector], nodes + first, NODES);
        System.arraycopy(sums.fourth, 0, besides[sector], 2 * nodes + first, NODES);
      }
      compact(sector, size);
    }
  }

  private void compact(int sector, int size) {
    int nodes = lattice.nodes.count;
    double[] own = chances[sector];
    used[sector] = 0;
    for (int point = 0; point < size; point++) {
      boolean holds = point == 0;
      for (int at = point * nodes; at < (point + 1) * nodes && !holds; at++) {
        holds = Math.abs(own[at]) > NEGLIGIBLE;
      }
      if (holds) {
        System.arraycopy(own, point * nodes, own, used[sector] * nodes, nodes);
        shifts[sector][used[sector]++] = point;
      }
    }
  }
}
