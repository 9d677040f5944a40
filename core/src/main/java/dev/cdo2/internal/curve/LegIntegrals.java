package dev.cdo2.internal.curve;

/**
 * Sums the two legs of a swap or a tranche over pieces of time in which the notional and the
 * discount factor each decay at one rate, which gives closed forms (Li and Liang 3.1).
 */
public final class LegIntegrals {
  /** The present values so far: of the losses, and of a premium of 100% a year. */
  public double protection;

  public double annuity;

  /** Starts a schedule's legs: what has accrued on a notional is refunded on settlement. */
  public void start(Discounting schedule, double notional) {
    protection = 0;
    annuity = -schedule.timeline.accrued() * schedule.atSettlement() * notional;
  }

  /**
   * Adds a period in which losses are paid as they occur.
   *
   * @param opening the notional at its start
   * @param decay minus the log of the share of that which is left at its end
   * @param paid the losses paid in it
   */
  public void addPeriod(
      Discounting schedule, int period, double opening, double decay, double paid) {
    double discount = period == 0 ? 1 : schedule.atEnd[period - 1];
    double accrual = schedule.timeline.periods().get(period).accrual();
    // What had accrued before today is owed on all of today's notional, whenever a loss comes.
    double accrued = period == schedule.first ? schedule.timeline.accrued() : 0;
    annuity += accrual * schedule.atPayment[period] * opening * Math.exp(-decay);
    addPiece(
        paid * discount / mean(decay),
        decay * opening * discount,
        decay + Math.log(discount / schedule.atEnd[period]),
        accrued,
        accrual - accrued);
  }

  /**
   * Adds the losses in a piece, and the premium accrued on the notional that ends in it.
   *
   * @param paid the discounted losses if they kept their opening rate throughout
   * @param ended the same for the notional that ends
   * @param rate by how much both decay over the piece, discounting included
   * @param accrued the premium's years at the piece's start
   * @param accrual those that the piece adds
   */
  void addPiece(double paid, double ended, double rate, double accrued, double accrual) {
    double mean = mean(rate);
    // The integral of u exp(-rate u) over u in [0, 1].
    double elapsed =
        Math.abs(rate) < 0.01
            ? 0.5
                - rate
                    * (1.0 / 3
                        - rate * (1.0 / 8 - rate * (1.0 / 30 - rate * (1.0 / 144 - rate / 840))))
            : (mean - Math.exp(-rate)) / rate;
    protection += paid * mean;
    annuity += ended * (accrued * mean + accrual * elapsed);
  }

  /** The integral of exp(-rate u) over u in [0, 1]. */
  private static double mean(double rate) {
    return rate == 0 ? 1 : -Math.expm1(-rate) / rate;
  }
}
