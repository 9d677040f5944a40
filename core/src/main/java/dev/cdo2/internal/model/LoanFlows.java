package dev.cdo2.internal.model;

import java.util.Arrays;

/**
 * What one pool of loans loses and gets back by each date, on a block of paths. Every path starts
 * as the loans' schedules, and each default changes it. It allocates nothing, and belongs to one
 * thread.
 */
public final class LoanFlows {
  /** By date and path, once {@linkplain #finish finished}: the sums so far of each {@link Flow}. */
  public final double[][] lost;

  public final double[][] paid;
  public final double[][] paidBefore;

  /** What the defaults before today have cost, and brought back. */
  public double pastLost;

  public double pastRecovered;

  private final FactorModel model;
  private final Balances balances;

  private final int dates;

  /** Today and after each date: what has been paid down if no more names default. */
  private final double[] scheduled;

  /**
   * By path, four for each date. Of the defaults since the date before: their loss, their balance
   * at the last payment date, and what they had repaid since that. Of all the defaults so far: what
   * their schedules still show.
   */
  private final double[][] sums;

  private final Edges edges;

  /** A stride that keeps the compiler from splitting a short loop. */
  private final int one;

  /** Of the name in hand. */
  private int name;

  private RunOff loans;
  private double size;
  private double severity;
  private int live;

  /** The model is that of what is lost, and its names' balances run off. */
  public LoanFlows(FactorModel model, int paths) {
    this.model = model;

    balances = (Balances) model.state.shape;
    dates = model.dates;
    scheduled = new double[dates + 1];
    lost = new double[dates][paths];
    paid = new double[dates][paths];
    paidBefore = new double[dates][paths];
    sums = new double[paths][4 * dates];
    edges = model.edges();
    one = 1;
    loans = balances.runOff(0);
  }

  /** Takes in the market. */
  public void refresh() {
    model.loss.prepare();
    pastLost = 0;
    pastRecovered = 0;
    Arrays.fill(scheduled, 0);
    for (int name = 0; name < model.names; name++) {
      if (model.state.defaulted.get(name)) {
        pastLost += model.state.loss[name];
        pastRecovered += model.state.recovered[name];
        continue;
      }
      double[] unpaid = balances.runOff(name).unpaid;
      for (int d = 0; d <= dates; d++) {
        scheduled[d] += model.severityAtZero(name) * (1 - unpaid[d]);
      }
    }
  }

  /** Takes the name whose defaults come next. */
  public void select(int wanted) {
    name = wanted;
    loans = balances.runOff(name);
    size = model.severityAtZero(name);
    severity = model.severity[name];
    live = model.state.defaulted.get(name) ? 0 : loans.lastDate + 1;
  }

  /** The dates on which a default of that name can change anything. */
  public int dates() {
    return live;
  }

  /**
   * Adds its default on a path, from its latent variable and the first date that is not before it,
   * which must be one of its {@link #dates}.
   */
  public void add(int path, int date, double latent) {
    int fall =
        loans.firstFall[date]
            + edges.passed(
                name, dates + loans.firstFall[date], dates + loans.firstFall[date + 1], latent);
    double[] own = sums[path];
    double[] unpaid = loans.unpaid;
    own[4 * date] += severity * loans.atRisk[fall];
    own[4 * date + 1] += size * unpaid[date];
    own[4 * date + 2] += size * Math.max(0, unpaid[date] - loans.owed[fall]);
    for (int d = date; d < live; d += one) {
      own[4 * d + 3] += size * unpaid[d + 1];
    }
  }

  /** Writes the flows of the defaults that were added, and is ready for another block. */
  public void finish() {
    for (int path = 0; path < sums.length; path++) {
      double[] own = sums[path];
      double sum = 0;
      double waiting = 0;
      for (int d = 0; d < dates; d++) {
        sum += own[4 * d];
        waiting += own[4 * d + 2];
        lost[d][path] = pastLost + sum;
        paidBefore[d][path] =
            pastRecovered
                + scheduled[d]
                + (d == 0 ? 0 : own[4 * d - 1])
                + own[4 * d + 1]
                - sum
                - waiting;
        waiting = endsPeriod(d) ? 0 : waiting;
        paid[d][path] = pastRecovered + scheduled[d + 1] + own[4 * d + 3] - sum - waiting;
      }
      Arrays.fill(own, 0);
    }
  }

  public boolean endsPeriod(int date) {
    return balances.endsPeriod.get(date);
  }
}
