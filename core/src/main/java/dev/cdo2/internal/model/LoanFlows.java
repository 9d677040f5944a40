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
   * By path and date. Of the defaults since the date before: their loss, their balance at the last
   * payment date, and what they had repaid since that. Of all the defaults so far: what their
   * schedules still show.
   */
  private final double[][] loss;

  private final double[][] opening;
  private final double[][] ahead;
  private final double[][] gone;

  /** The model is that of what is lost, and its names' balances run off. */
  public LoanFlows(FactorModel model, int paths) {
    this.model = model;

    balances = (Balances) model.state.shape;
    dates = model.dates;
    scheduled = new double[dates + 1];
    lost = new double[dates][paths];
    paid = new double[dates][paths];
    paidBefore = new double[dates][paths];
    loss = new double[paths][dates];
    opening = new double[paths][dates];
    ahead = new double[paths][dates];
    gone = new double[paths][dates];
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

  /**
   * Adds a name's default on a path, from its latent variable and the first date that is not before
   * it.
   */
  public void add(int name, int path, int date, double latent) {
    RunOff loans = balances.runOff(name);
    if (loans.unpaid[date] == 0 || model.state.defaulted.get(name)) {
      return;
    }
    int fall = loans.firstFall(date);
    while (fall < loans.date.length
        && loans.date[fall] == date
        && latent >= model.edges().at(name, dates + fall)) {
      fall++;
    }
    double size = model.severityAtZero(name);
    loss[path][date] += model.severity[name] * loans.atRisk[fall];
    opening[path][date] += size * loans.unpaid[date];
    ahead[path][date] += size * Math.max(0, loans.unpaid[date] - loans.owed[fall]);
    double[] own = gone[path];
    double[] unpaid = loans.unpaid;
    for (int d = date; d < dates; d++) {
      own[d] += size * unpaid[d + 1];
    }
  }

  /** Writes the flows of the defaults that were added, and is ready for another block. */
  public void finish() {
    for (int path = 0; path < loss.length; path++) {
      double sum = 0;
      double waiting = 0;
      for (int d = 0; d < dates; d++) {
        sum += loss[path][d];
        waiting += ahead[path][d];
        lost[d][path] = pastLost + sum;
        paidBefore[d][path] =
            pastRecovered
                + scheduled[d]
                + (d == 0 ? 0 : gone[path][d - 1])
                + opening[path][d]
                - sum
                - waiting;
        waiting = endsPeriod(d) ? 0 : waiting;
        paid[d][path] = pastRecovered + scheduled[d + 1] + gone[path][d] - sum - waiting;
      }
      Arrays.fill(loss[path], 0);
      Arrays.fill(opening[path], 0);
      Arrays.fill(ahead[path], 0);
      Arrays.fill(gone[path], 0);
    }
  }

  public boolean endsPeriod(int date) {
    return balances.endsPeriod.get(date);
  }
}
