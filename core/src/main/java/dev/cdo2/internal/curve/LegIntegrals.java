package dev.cdo2.internal.curve;

/**
 * Sums the two legs of a swap or a tranche over pieces of time in which the notional and the
 * discount factor each decay at one rate, which gives closed forms (Li and Liang 3.1).
 */
public final class LegIntegrals {
  /** The present values so far: of the losses, and of a premium of 100% a year. */
  public double protection;

  public double annuity;

  /** The years of premium that a default accrues beyond its own time. */
  private double late;

  /**
   * Starts a schedule's legs: what has accrued on a notional is refunded on settlement. In a
   * standard CDS a default accrues half a day more, as the ISDA model has it.
   */
  public void start(Discounting schedule, double notional, boolean standardCds) {
    late = standardCds ? 0.5 / 360 : 0;
    protection = 0;
    annuity = -schedule.timeline.accrued() * schedule.atSettlement() * notional;
  }

  /**
   * Adds the time up to a date from the one before, in which losses are paid as they occur.
   *
   * @param opening the notional at its start
   * @param lost the share of that which ends in it
   * @param decay minus the log of the share that is left
   * @param paid the losses paid in it
   */
  public void addPeriod(
      Discounting schedule, int date, double opening, double lost, double decay, double paid) {
    double discount = date == 0 ? 1 : schedule.atEnd[date - 1];
    annuity += schedule.premium(date) * schedule.atPayment[date] * opening * (1 - lost);
    // What had accrued before is owed on all of the opening notional, whenever a loss comes.
    addPiece(
        paid * discount * (lost == 0 ? 1 : decay / lost),
        decay * opening * discount,
        decay + schedule.decay[date],
        lost + (1 - lost) * schedule.fall[date],
        schedule.accruedBefore[date] + late,
        schedule.accruedAfter[date] - schedule.accruedBefore[date]);
  }

  /**
   * The same for a notional that starts from nothing, as one that short names win back. It rises in
   * a straight line.
   */
  public void addRise(Discounting schedule, int date, double closing, double paid) {
    double discount = date == 0 ? 1 : schedule.atEnd[date - 1];
    annuity += schedule.premium(date) * schedule.atPayment[date] * closing;
    addPiece(
        paid * discount,
        -closing * discount,
        schedule.decay[date],
        schedule.fall[date],
        schedule.accruedBefore[date],
        schedule.accruedAfter[date] - schedule.accruedBefore[date]);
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
    addPiece(paid, ended, rate, -Math.expm1(-rate), accrued, accrual);
  }

  /** The same, given the fall 1 - exp(-rate). */
  private void addPiece(
      double paid, double ended, double rate, double fall, double accrued, double accrual) {
    // The integrals of exp(-rate u) and of u exp(-rate u) over u in [0, 1].
    double mean;
    double elapsed;
    if (Math.abs(rate) < 0.01) {
      elapsed =
          0.5
              - rate
                  * (1.0 / 3
                      - rate * (1.0 / 8 - rate * (1.0 / 30 - rate * (1.0 / 144 - rate / 840))));
      mean = 1 - fall + rate * elapsed;
    } else {
      mean = fall / rate;
      elapsed = (mean - (1 - fall)) / rate;
    }
    protection += paid * mean;
    annuity += ended * (accrued * mean + accrual * elapsed);
  }
}
