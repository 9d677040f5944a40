package dev.cdo2.internal.pool;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.NormalRows;

/**
 * The law of what a pool's small names add to one flow, given the common factor, from their {@link
 * SmallSums}. It is on one panel of one date at a time, and a caller asks for one node's figures
 * together. It allocates only when it needs more room than before.
 */
abstract sealed class SmallLaw permits Edgeworth, SectorSeries {
  static final int NODES = Panel.NODES;

  final SmallSums sums;

  /** How many orders of the series it takes beyond the normal law, up to 2. */
  final int orders;

  private final NormalRows normal;

  /** The row of a table that has this flow's mean; 0 if the table is of this flow. */
  private final int row;

  private int date;

  SmallLaw(SmallSums sums, NormalRows normal, int row, int orders) {
    this.sums = sums;
    this.normal = normal;
    this.row = row;
    this.orders = orders;
  }

  /** Moves to a date and a panel. */
  void place(int wanted, double low, double high) {
    date = wanted;
    sums.prepare(normal, date, low, high);
  }

  /** What the loans' schedules add. */
  final double scheduled() {
    return row == 0 ? 0 : sums.scheduled[row == NameCumulants.PAID ? date + 1 : date];
  }

  /**
   * Writes the four cumulants of what a sector's defaults add, at a point that {@link
   * FactorPieces#weigh} has weighed. Each array has an offset.
   */
  final void read(int sector, int piece, double[] weights, int from, double[] out, int to) {
    double[] table = sums.tables[sector];
    int at = NameCumulants.at(sums.pieces, date, piece);
    for (int k = 0; k < 4; k++) {
      out[to + k] = dot(weights, from, table, at + (k < 2 ? row + k : k) * NODES);
    }
    out[to + 1] = Math.max(1e-100, out[to + 1]);
    if (row > 0) {
      // Principal takes the shape of the loss. That is exact once the loans have run off, when it
      // reaches the junior tranches.
      double ratio =
          Math.clamp(out[to] / (Math.abs(dot(weights, from, table, at)) + 1e-200), -1, 1);
      out[to + 2] *= ratio * ratio * ratio;
      out[to + 3] *= ratio * ratio * ratio * ratio;
    }
  }

  private static double dot(double[] weights, int from, double[] values, int at) {
    double even = 0;
    double odd = 0;
    for (int i = 0; i < NODES; i += 2) {
      even += weights[from + i] * values[at + i];
      odd += weights[from + i + 1] * values[at + i + 1];
    }
    return even + odd;
  }

  /**
   * The reverse of that: keeps the first four derivatives of a sum in a shift of the pool, given a
   * sector's variable. Of principal it keeps the first alone.
   */
  final void keep(int sector, int piece, double[] weights, int from, double[] derivatives) {
    double[] table = sums.derivatives(sector, date);
    int at = NameCumulants.at(sums.pieces, date, piece) + row * NODES;
    for (int k = 0; k < (row == 0 ? 4 : 1); k++) {
      for (int i = 0; i < NODES; i++) {
        table[at + k * NODES + i] += derivatives[k] * weights[from + i];
      }
    }
  }

  abstract double mean(int node);

  abstract double deviation(int node);

  /** All but nothing lies below this, or above the next. */
  abstract double least(int node);

  abstract double most(int node);

  /** E[(strike - L)+]. */
  abstract double put(double strike, int node);

  /** Adds a multiple of the put to the sum whose derivatives are wanted at a node. */
  abstract void addPut(double strike, int node, double weight);

  /** Ends that sum with a multiple of the mean, and keeps its derivatives. */
  abstract void finish(int node, double ofMean);
}
