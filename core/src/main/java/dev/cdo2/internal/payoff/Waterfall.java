package dev.cdo2.internal.payoff;

import dev.cdo2.trade.Paydown;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Turns a pool's losses and principal by period into its tranches' flows, on several paths at once.
 *
 * <p>Each strike is an edge: an amount of what is outstanding, from 0 to the pool's balance B. In a
 * period, a loss l first takes an edge k to max(k - l, 0). What is recovered comes next, then the
 * premium, and then what is repaid. Principal P takes k to min(k, B - P) if the paydown is
 * sequential, and to k (1 - P / B) if it is pro rata. A tranche lies between two edges. Immutable.
 */
public final class Waterfall {
  /** The edges as they start, rising. */
  private final double[] edges;

  /** By tranche: its two edges. */
  private final int[] attach;

  private final int[] detach;
  private final double base;

  /** The loss past which the paydown is sequential. */
  private final double trigger;

  /** The strikes are each tranche's two in turn, in money. */
  Waterfall(double[] strikes, double base, Paydown paydown) {
    this.base = base;
    trigger = paydown.untilLoss() * base;
    edges = Arrays.stream(strikes).sorted().distinct().toArray();
    attach =
        IntStream.range(0, strikes.length / 2)
            .map(t -> Arrays.binarySearch(edges, strikes[2 * t]))
            .toArray();
    detach =
        IntStream.range(0, attach.length)
            .map(t -> Arrays.binarySearch(edges, strikes[2 * t + 1]))
            .toArray();
  }

  boolean isSequential() {
    return trigger < 0;
  }

  /** Some paths, as they stand on one date. It allocates nothing, and belongs to one thread. */
  public final class Paths {
    private final int count;

    /** By side of the table of losses, edge and path: what has ended beneath the edge so far. */
    private final double[][][] ended;

    /**
     * By edge and path: where it stood when the period began, and what had been lost beneath it.
     */
    private final double[][] opening;

    private final double[][] lostBefore;

    /** By path: the pool's loss and principal when the period began. */
    private final double[] poolLost;

    private final double[] poolPaid;

    /**
     * By path, on the date in hand: the period's loss; and before and after its repayments, the
     * pool's balance and the share of an edge that pro rata leaves.
     */
    private final double[] loss;

    private final double[] before;
    private final double[] after;
    private final double[] keptBefore;
    private final double[] keptAfter;

    public Paths(int count) {
      this.count = count;
      ended = new double[3][edges.length][count];
      opening = new double[edges.length][count];
      lostBefore = new double[edges.length][count];
      poolLost = new double[count];
      poolPaid = new double[count];
      loss = new double[count];
      before = new double[count];
      after = new double[count];
      keptBefore = new double[count];
      keptAfter = new double[count];
    }

    /** Starts every path today. The defaults so far count as one period. */
    public void start(double lost, double recovered) {
      for (int e = 0; e < edges.length; e++) {
        Arrays.fill(opening[e], edges[e]);
        Arrays.fill(lostBefore[e], 0);
      }
      Arrays.fill(poolLost, 0);
      Arrays.fill(poolPaid, 0);
      Arrays.fill(before, lost);
      Arrays.fill(after, recovered);
      step(before, after, after, true);
    }

    /** Puts the paths where others stand. */
    public void copy(Paths other) {
      for (int e = 0; e < edges.length; e++) {
        System.arraycopy(other.opening[e], 0, opening[e], 0, count);
        System.arraycopy(other.lostBefore[e], 0, lostBefore[e], 0, count);
      }
      System.arraycopy(other.poolLost, 0, poolLost, 0, count);
      System.arraycopy(other.poolPaid, 0, poolPaid, 0, count);
    }

    /**
     * Moves to the next date. One within a period is taken as if the period ended there.
     *
     * @param lost by path, the pool's loss so far
     * @param paid its principal so far
     * @param paidBefore the same before the date's repayments
     */
    public void step(double[] lost, double[] paid, double[] paidBefore, boolean endsPeriod) {
      for (int p = 0; p < count; p++) {
        double total = lost[p];
        double back = paid[p];
        double backBefore = paidBefore[p];
        double balance = base - total - poolPaid[p];
        loss[p] = total - poolLost[p];
        before[p] = Math.max(0, base - total - backBefore);
        after[p] = Math.max(0, base - total - back);
        boolean sequential = total > trigger + 1e-12 * base || balance < 1e-12 * base;
        keptBefore[p] = sequential ? 1 : before[p] / balance;
        keptAfter[p] = sequential ? 1 : after[p] / balance;
        if (endsPeriod) {
          poolLost[p] = total;
          poolPaid[p] = back;
        }
      }
      for (int e = edges[0] == 0 ? 1 : 0; e < edges.length; e++) {
        double[] lostBeneath = ended[0][e];
        lose(opening[e], lostBefore[e], lostBeneath);
        pay(edges[e], opening[e], lostBeneath, keptAfter, after, ended[1][e]);
        pay(edges[e], opening[e], lostBeneath, keptBefore, before, ended[2][e]);
        if (endsPeriod) {
          close(edges[e], lostBeneath, ended[1][e], opening[e]);
          System.arraycopy(lostBeneath, 0, lostBefore[e], 0, count);
        }
      }
    }

    // These loops are short and plain, so that the compiler puts the paths across a vector's lanes.
    private void lose(double[] edge, double[] earlier, double[] out) {
      for (int p = 0; p < count; p++) {
        out[p] = earlier[p] + Math.min(edge[p], loss[p]);
      }
    }

    private void pay(
        double first, double[] edge, double[] lost, double[] kept, double[] balance, double[] out) {
      for (int p = 0; p < count; p++) {
        out[p] = first - lost[p] - Math.min(Math.max(edge[p] - loss[p], 0) * kept[p], balance[p]);
      }
    }

    private void close(double first, double[] lost, double[] paid, double[] out) {
      for (int p = 0; p < count; p++) {
        out[p] = first - lost[p] - paid[p];
      }
    }

    /**
     * What has ended of a tranche on one path, on a {@linkplain ResolvedTrade#sides side} of the
     * table.
     */
    public double ended(int side, int tranche, int path) {
      return ended[side][detach[tranche]][path] - ended[side][attach[tranche]][path];
    }

    /** The sum of that over the paths, each with a weight. The weights start at an offset. */
    public double sum(int side, int tranche, double[] weights, int from) {
      double[] high = ended[side][detach[tranche]];
      double[] low = ended[side][attach[tranche]];
      double sum = 0;
      for (int p = 0; p < count; p++) {
        sum += weights[from + p] * (high[p] - low[p]);
      }
      return sum;
    }

    /** Adds a multiple of it to each path's value. */
    public void add(int side, int tranche, double multiple, double[] values) {
      double[] high = ended[side][detach[tranche]];
      double[] low = ended[side][attach[tranche]];
      for (int p = 0; p < count; p++) {
        values[p] += multiple * (high[p] - low[p]);
      }
    }
  }
}
