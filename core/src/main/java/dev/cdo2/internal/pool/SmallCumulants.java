package dev.cdo2.internal.pool;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.NormalRows;
import java.util.Arrays;

/**
 * The first four cumulants of what a pool's small names add to one flow, given the common factor,
 * from their {@link SmallSums}. Under sectors each is a sum over the sectors, whose moments are
 * averaged over their own variables. It allocates only when the factor needs more pieces or points.
 */
final class SmallCumulants {
  private static final int NODES = Panel.NODES;

  /**
   * A sector's own factor is averaged over this range, in steps of at most so much, and of this
   * share of the distance over which a name turns.
   */
  private static final double LOWEST = -6.5;

  private static final double HIGHEST = 5;
  private static final double WIDEST = 0.75;
  private static final double OF_A_NAME = 0.4;

  private final SmallSums sums;
  private final FactorPieces pieces;
  private final NormalRows normal;

  /** The row of a table that has this flow's mean; 0 if the table is of this flow. */
  private final int row;

  /** A sector's variable for 1 of the common factor, and its deviation given that. */
  private final double loading;

  private final double deviation;

  /** The points of a sector's own factor, with their chances. */
  private int points;

  private double[] chances = {};

  /**
   * By node of the common factor's pieces and point: the piece of the sector's variable there, and
   * its nodes' weights.
   */
  private int[] pieceAt = {};

  private double[] weightsAt = {};

  /** By point: one sector's cumulants. And the sector's own, given the common factor alone. */
  private double[] given = {};

  private final double[] mixed = new double[4];

  /** On the date in hand, by piece: four rows of cumulants, and of derivatives. */
  private double[] rows = {};

  private double[] derivatives = {};
  private int date = -1;
  private long changes;
  private final double[] weights = new double[NODES];

  SmallCumulants(SmallSums sums, NormalRows normal, int row, double loading) {
    this.sums = sums;
    this.normal = normal;
    this.row = row;
    this.loading = loading;
    pieces = sums.pieces;
    deviation = Math.sqrt(1 - loading * loading);
  }

  private void layPoints() {
    double steepest = Math.min(10, sums.model.steepest());
    points =
        deviation == 0
            ? 1
            : (int)
                    Math.ceil(
                        (HIGHEST - LOWEST) / Math.min(WIDEST, OF_A_NAME / (steepest * deviation)))
                + 1;
    int all = pieces.count * NODES * points;
    if (pieceAt.length < all || chances.length < points || rows.length < 4 * NODES * pieces.count) {
      pieceAt = new int[all];
      weightsAt = new double[all * NODES];
      chances = new double[points];
      given = new double[4 * points];
      rows = new double[4 * NODES * pieces.count];
      derivatives = rows.clone();
    }
    double sum = 0;
    for (int g = 0; g < points; g++) {
      double own = points == 1 ? 0 : LOWEST + g * (HIGHEST - LOWEST) / (points - 1);
      chances[g] = Normal.density(own);
      sum += chances[g];
      for (int node = 0, at = g; node < pieces.count * NODES; node++, at += points) {
        pieceAt[at] =
            pieces.weigh(loading * pieces.node(node) + deviation * own, weightsAt, at * NODES);
      }
    }
    for (int g = 0; g < points; g++) {
      chances[g] /= sum;
    }
  }

  private void turnTo(int wanted, double low, double high) {
    sums.prepare(normal, wanted, low, high);
    if (changes != sums.changes) {
      layPoints();
    } else if (wanted == date) {
      return;
    }
    changes = sums.changes;
    date = wanted;
    Arrays.fill(rows, 0);
    for (int node = 0; node < pieces.count * NODES; node++) {
      int at = node / NODES * 4 * NODES + node % NODES;
      rows[at] = row == 0 ? 0 : sums.scheduled[row == NameCumulants.PAID ? date + 1 : date];
      for (int sector = 0; sector < sums.sectors; sector++) {
        mix(sector, node);
        for (int k = 0; k < 4; k++) {
          rows[at + k * NODES] += mixed[k];
        }
      }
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

  /** Writes a sector's cumulants at each point, and over them all. */
  private void mix(int sector, int node) {
    double[] table = sums.tables[sector];
    double mean = 0;
    for (int g = 0; g < points; g++) {
      int from = (node * points + g) * NODES;
      int at = NameCumulants.at(pieces, date, pieceAt[node * points + g]);
      for (int k = 0; k < 4; k++) {
        given[4 * g + k] = dot(weightsAt, from, table, at + (k < 2 ? row + k : k) * NODES);
      }
      if (row > 0) {
        // Principal takes the shape of the loss. That is exact once the loans have run off, when it
        // reaches the junior tranches.
        double ratio =
            Math.clamp(given[4 * g] / (Math.abs(dot(weightsAt, from, table, at)) + 1e-200), -1, 1);
        given[4 * g + 2] *= ratio * ratio * ratio;
        given[4 * g + 3] *= ratio * ratio * ratio * ratio;
      }
      mean += chances[g] * given[4 * g];
    }
    double m2 = 0;
    double m3 = 0;
    double m4 = 0;
    for (int g = 0; g < points; g++) {
      double gap = given[4 * g] - mean;
      double k2 = given[4 * g + 1];
      m2 += chances[g] * (k2 + gap * gap);
      m3 += chances[g] * (given[4 * g + 2] + gap * (3 * k2 + gap * gap));
      m4 +=
          chances[g]
              * (given[4 * g + 3]
                  + 3 * k2 * k2
                  + gap * (4 * given[4 * g + 2] + gap * (6 * k2 + gap * gap)));
    }
    mixed[0] = mean;
    mixed[1] = m2;
    mixed[2] = m3;
    mixed[3] = m4 - 3 * m2 * m2;
  }

  /** Writes four rows, on the nodes of a panel. */
  void write(int wanted, double low, double high, double[] out) {
    turnTo(wanted, low, high);
    for (int node = 0; node < NODES; node++) {
      int piece = pieces.weigh(Panel.node(node, low, high), weights, 0);
      for (int k = 0; k < 4; k++) {
        out[k * NODES + node] = dot(weights, 0, rows, (4 * piece + k) * NODES);
      }
    }
  }

  /** Keeps four rows of a sum's derivatives in a shift, on the panel last written. */
  void keep(double low, double high, double[] found) {
    for (int node = 0; node < NODES; node++) {
      int piece = pieces.weigh(Panel.node(node, low, high), weights, 0);
      for (int at = 0; at < 4 * NODES; at++) {
        derivatives[4 * piece * NODES + at] +=
            weights[at % NODES] * found[at / NODES * NODES + node];
      }
    }
  }

  /**
   * Empties those of the date in hand into the sums'. Given one sector's variable, the pool is
   * shifted by the series of that sector's cumulants there less its own.
   */
  void finishDate() {
    for (int node = 0; node < pieces.count * NODES; node++) {
      int at = node / NODES * 4 * NODES + node % NODES;
      double d2 = derivatives[at + NODES];
      double d3 = derivatives[at + 2 * NODES];
      double d4 = derivatives[at + 3 * NODES];
      for (int sector = 0; sector < sums.sectors; sector++) {
        mix(sector, node);
        double[] table = sums.derivatives(sector, date);
        for (int g = 0; g < points; g++) {
          double m1 = given[4 * g] - mixed[0];
          double k2 = given[4 * g + 1] - mixed[1];
          double m2 = (k2 + m1 * m1) / 2;
          double m3 = (given[4 * g + 2] - mixed[2] + m1 * (3 * k2 + m1 * m1)) / 6;
          int into = NameCumulants.at(pieces, date, pieceAt[node * points + g]) + row * NODES;
          for (int i = 0; i < NODES; i++) {
            double weight = chances[g] * weightsAt[(node * points + g) * NODES + i];
            table[into + i] += weight * (derivatives[at] + m1 * d2 + m2 * d3 + m3 * d4);
            if (row == 0) {
              table[into + NODES + i] += weight * (d2 + m1 * d3 + m2 * d4);
              table[into + 2 * NODES + i] += weight * (d3 + m1 * d4);
              table[into + 3 * NODES + i] += weight * d4;
            }
          }
        }
      }
    }
    Arrays.fill(derivatives, 0);
  }
}
