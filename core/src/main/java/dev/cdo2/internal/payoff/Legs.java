package dev.cdo2.internal.payoff;

import dev.cdo2.internal.curve.LegIntegrals;
import dev.cdo2.trade.Side;

/**
 * One tranche's two legs, and the prices that follow from them. A valuer overwrites it. Money
 * throughout.
 */
public final class Legs {
  final LegIntegrals sums = new LegIntegrals();

  /** What past defaults have cost the tranche, and what is left of its width. */
  public double realised;

  public double outstanding;

  /** The integral over time of the notional that is expected to be left. */
  public double life;

  /** What of the realised loss has been paid: none before a forward start. */
  public double paid;

  /** The premium of 100% a year that has accrued, and the discount factor to settlement. */
  public double accrued;

  public double settlementDiscount;

  /** The present value of an agreed upfront that the buyer has still to pay. */
  public double upfrontDue;

  public double protection() {
    return sums.protection;
  }

  public double annuity() {
    return sums.annuity;
  }

  /** It is 0 for a tranche that is used up. */
  public double parSpreadBp() {
    return annuity() == 0 ? 0 : 1e4 * protection() / annuity();
  }

  /** The fair clean upfront that the buyer pays on settlement beside a coupon. */
  public double upfront(double couponBp) {
    return (protection() - 1e-4 * couponBp * annuity()) / settlementDiscount;
  }

  public double upfrontPercent(double couponBp) {
    return annuity() == 0 || outstanding == 0 ? 0 : 100 * upfront(couponBp) / outstanding;
  }

  /** The value to one side, at a coupon. */
  public double presentValue(Side side, double couponBp) {
    double toBuyer = protection() - 1e-4 * couponBp * annuity() - upfrontDue;
    return side == Side.BUY ? toBuyer : 0 - toBuyer;
  }

  /** Turns the figures for a whole tranche into those of a holding in it. */
  void scale(double share) {
    sums.protection *= share;
    sums.annuity *= share;
    realised *= share;
    paid *= share;
    outstanding *= share;
    accrued *= share;
    life *= share;
    upfrontDue *= share;
  }
}
