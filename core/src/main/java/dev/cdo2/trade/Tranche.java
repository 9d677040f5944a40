package dev.cdo2.trade;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What gets a price: a slice of the children's total loss, or the n-th default in a basket.
 * Immutable.
 */
public final class Tranche {
  private final Strike attach;
  private final Strike detach;
  private final OptionalInt nth;
  private final OptionalDouble couponBp;
  private final Side side;

  private Tranche(
      Strike attach, Strike detach, OptionalInt nth, OptionalDouble couponBp, Side side) {
    this.attach = attach;
    this.detach = detach;
    this.nth = nth;
    this.couponBp = couponBp;
    this.side = side;
  }

  /** Bought protection on the losses between two strikes, with no coupon agreed. */
  public static Tranche of(Strike attach, Strike detach) {
    Strike.checkOrder(attach, detach);
    return new Tranche(attach, detach, OptionalInt.empty(), OptionalDouble.empty(), Side.BUY);
  }

  /**
   * Bought protection on the n-th default, from 1, in the trade's only pool. It pays that name's
   * loss and ends. Its strikes are 0% and 100% of the names' mean notional, on which the premium
   * accrues.
   */
  public static Tranche nthToDefault(int n) {
    Checks.between("nth", n, 1, Limits.NAMES, "the first to default is 1");
    return new Tranche(
        Strike.percent(0),
        Strike.percent(100),
        OptionalInt.of(n),
        OptionalDouble.empty(),
        Side.BUY);
  }

  /** This tranche with a running coupon, in basis points a year. */
  public Tranche withCouponBp(double couponBp) {
    double checked = Checks.between("couponBp", couponBp, 0, 1e6, "write 5% a year as 500");
    return new Tranche(attach, detach, nth, OptionalDouble.of(checked), side);
  }

  /** This tranche, held on the given side. */
  public Tranche withSide(Side side) {
    return new Tranche(attach, detach, nth, couponBp, Objects.requireNonNull(side));
  }

  /** The loss at which the tranche starts to pay. */
  public Strike attach() {
    return attach;
  }

  /** The loss at which the tranche is used up. */
  public Strike detach() {
    return detach;
  }

  /** Which default pays, for a basket. */
  public OptionalInt nth() {
    return nth;
  }

  /** The running coupon in basis points a year, if one was agreed. */
  public OptionalDouble couponBp() {
    return couponBp;
  }

  /** The holder's side, which gives the present value its sign. */
  public Side side() {
    return side;
  }
}
