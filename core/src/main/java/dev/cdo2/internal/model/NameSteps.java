package dev.cdo2.internal.model;

/**
 * One name's outcomes over a span of dates, in order of time, so that a sum over them for one date
 * goes on from that for the date before. Where balances do not run off, a span is one date. It is
 * written again for each name, and allocates nothing.
 */
public final class NameSteps {
  public int count;

  /**
   * By step: the edge at which it ends, what a default in it adds, and the slope of that in the
   * name's loss.
   */
  public final int[] edge;

  public final double[] value;
  public final double[] perLoss;

  /** By step: what the loans have repaid since the last payment date, in money. */
  public final double[] ahead;

  /** By date: the steps up to it. */
  public final int[] end;

  /**
   * Today and after each date: the money that repayments have not yet paid down. It is 0 unless
   * balances run off.
   */
  public final double[] unpaid;

  private final FactorModel model;
  private final Outcomes outcomes;

  /** Where balances run off, the model must be that of what is lost. */
  public NameSteps(FactorModel model) {
    this.model = model;
    outcomes = model.loss.newOutcomes();
    edge = new int[outcomes.edge.length + model.dates];
    value = new double[edge.length];
    perLoss = new double[edge.length];
    ahead = new double[edge.length];
    end = new int[model.dates];
    unpaid = new double[model.dates + 1];
  }

  /** Takes a name that is alive, up to a date. */
  public void load(int name, int last) {
    count = 0;
    if (!(model.state.shape instanceof Balances balances)) {
      count = model.loss.outcomes(name, last, outcomes).count;
      System.arraycopy(outcomes.edge, 0, edge, 0, count);
      System.arraycopy(outcomes.value, 0, value, 0, count);
      System.arraycopy(outcomes.perLoss, 0, perLoss, 0, count);
      end[last] = count;
      return;
    }
    RunOff loans = balances.runOff(name);
    double size = model.severityAtZero(name);
    unpaid[0] = size;
    for (int date = 0, fall = 0; date <= last; date++) {
      for (boolean open = true; open && loans.owed[fall] > 0; count++) {
        open = fall < loans.date.length && loans.date[fall] == date;
        edge[count] = open ? model.dates + fall : date;
        perLoss[count] = loans.atRisk[fall];
        value[count] = model.severity[name] * loans.atRisk[fall];
        ahead[count] = size * Math.max(0, loans.unpaid[date] - loans.owed[fall]);
        fall += open ? 1 : 0;
      }
      end[date] = count;
      unpaid[date + 1] = size * loans.unpaid[date + 1];
    }
  }
}
