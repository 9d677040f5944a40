package dev.cdo2.trade;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.internal.input.Limits;
import java.util.Objects;
import java.util.Optional;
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

  private final double upfrontPercent;
  private final Optional<String> name;
  private final OptionalDouble notional;

  private Tranche(Strike attach, Strike detach, OptionalInt nth) {
    notional = OptionalDouble.empty();
    this.attach = attach;
    this.detach = detach;
    this.nth = nth;
    couponBp = OptionalDouble.empty();
    side = Side.BUY;
    upfrontPercent = 0;
    name = Optional.empty();
  }

  private Tranche(
      Tranche payoff,
      OptionalDouble couponBp,
      double upfrontPercent,
      Side side,
      Optional<String> name,
      OptionalDouble notional) {
    this.notional = notional;
    attach = payoff.attach;
    detach = payoff.detach;
    nth = payoff.nth;
    this.couponBp = couponBp;
    this.upfrontPercent = upfrontPercent;
    this.side = side;
    this.name = name;
  }

  /**
   * Bought protection on the losses between two strikes, with no coupon agreed.
   *
   * @throws InvalidInputException if the strikes are out of order
   */
  public static Tranche of(Strike attach, Strike detach) {
    Strike.checkOrder(attach, detach);
    return new Tranche(attach, detach, OptionalInt.empty());
  }

  /**
   * Bought protection on the n-th default, from 1, in the trade's only pool. It pays that name's
   * loss and ends. Its strikes are 0% and 100% of the names' mean notional, on which the premium
   * accrues.
   *
   * @throws InvalidInputException if n is below 1
   */
  public static Tranche nthToDefault(int n) {
    Checks.between("nth", n, 1, Limits.NAMES, "the first to default is 1");
    return new Tranche(Strike.percent(0), Strike.percent(100), OptionalInt.of(n));
  }

  /**
   * This tranche with a running coupon, in basis points a year.
   *
   * @throws InvalidInputException if it is negative or not finite
   */
  public Tranche withCouponBp(double couponBp) {
    double checked = Checks.between("couponBp", couponBp, 0, 1e6, "write 5% a year as 500");
    return new Tranche(this, OptionalDouble.of(checked), upfrontPercent, side, name, notional);
  }

  /**
   * This tranche with an agreed clean upfront from the buyer of protection. It is a fixed sum, in
   * percent of the original notional, and counts until {@linkplain DatedSchedule#upfrontDate it is
   * paid}. Without a coupon, the coupon is then 0.
   *
   * @throws InvalidInputException if it is out of range
   */
  public Tranche withUpfrontPercent(double upfrontPercent) {
    return new Tranche(
        this,
        OptionalDouble.of(couponBp.orElse(0)),
        Curves.upfront(upfrontPercent),
        side,
        name,
        notional);
  }

  /**
   * This tranche with a label for reports.
   *
   * @throws InvalidInputException if it is blank
   */
  public Tranche withName(String name) {
    return new Tranche(
        this,
        couponBp,
        upfrontPercent,
        side,
        Optional.of(Checks.label("tranche's name", name)),
        notional);
  }

  /**
   * This tranche as booked: a holding of so much money of its original width. Its losses, legs,
   * value and risk scale to that; its strikes, spread and upfront in percent do not.
   *
   * @throws InvalidInputException unless the notional is positive
   */
  public Tranche withNotional(double notional) {
    return new Tranche(
        this,
        couponBp,
        upfrontPercent,
        side,
        name,
        OptionalDouble.of(
            Checks.between(
                "a tranche's notional",
                notional,
                1e-6,
                Limits.MONEY,
                "give an amount of money, and the side for its sign")));
  }

  /** The notional that is held, in money; empty if that is the tranche's whole width. */
  public OptionalDouble notional() {
    return notional;
  }

  /** The agreed upfront, in percent of the original notional; 0 by default. */
  public double upfrontPercent() {
    return upfrontPercent;
  }

  /** The label, if it was given one. */
  public Optional<String> name() {
    return name;
  }

  /**
   * This tranche's other terms between two strikes.
   *
   * @throws InvalidInputException if the strikes are out of order
   */
  public Tranche withStrikes(Strike attach, Strike detach) {
    return new Tranche(of(attach, detach), couponBp, upfrontPercent, side, name, notional);
  }

  /** This tranche, held on the given side. */
  public Tranche withSide(Side side) {
    return new Tranche(
        this, couponBp, upfrontPercent, Objects.requireNonNull(side), name, notional);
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
