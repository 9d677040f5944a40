package dev.cdo2.trade;

import dev.cdo2.input.Checks;
import java.util.Objects;
import java.util.OptionalDouble;

/** A parent tranche: a slice of the children's total loss, and what gets a price. Immutable. */
public final class Tranche {
  private final Strike attach;
  private final Strike detach;
  private final OptionalDouble couponBp;
  private final Side side;

  private Tranche(Strike attach, Strike detach, OptionalDouble couponBp, Side side) {
    this.attach = attach;
    this.detach = detach;
    this.couponBp = couponBp;
    this.side = side;
  }

  /** Bought protection on the losses between two strikes, with no coupon agreed. */
  public static Tranche of(Strike attach, Strike detach) {
    Strike.checkOrder(attach, detach);
    return new Tranche(attach, detach, OptionalDouble.empty(), Side.BUY);
  }

  /** This tranche with a running coupon, in basis points a year. */
  public Tranche withCouponBp(double couponBp) {
    double checked = Checks.between("couponBp", couponBp, 0, 1e6, "write 5% a year as 500");
    return new Tranche(attach, detach, OptionalDouble.of(checked), side);
  }

  /** This tranche, held on the given side. */
  public Tranche withSide(Side side) {
    return new Tranche(attach, detach, couponBp, Objects.requireNonNull(side));
  }

  /** The loss at which the tranche starts to pay. */
  public Strike attach() {
    return attach;
  }

  /** The loss at which the tranche is used up. */
  public Strike detach() {
    return detach;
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
