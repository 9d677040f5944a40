package dev.cdo2.calibration;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Tranche;
import java.util.Optional;
import java.util.OptionalDouble;

/** The market's price for one tranche of a pool. Strikes are in percent of the pool. Immutable. */
public final class Quote {
  private final double attachPercent;
  private final double detachPercent;
  private final double mid;
  private final OptionalDouble couponBp;
  private final OptionalDouble bid;
  private final OptionalDouble offer;
  private final OptionalDouble weight;
  private final Optional<Schedule> schedule;

  private Quote(double attachPercent, double detachPercent, double mid, OptionalDouble couponBp) {
    this.attachPercent = attachPercent;
    this.detachPercent = detachPercent;
    this.mid = mid;
    this.couponBp = couponBp;
    bid = OptionalDouble.empty();
    offer = OptionalDouble.empty();
    weight = OptionalDouble.empty();
    schedule = Optional.empty();
    var _ = tranche();
  }

  private Quote(
      Quote price,
      OptionalDouble bid,
      OptionalDouble offer,
      OptionalDouble weight,
      Optional<Schedule> schedule) {
    attachPercent = price.attachPercent;
    detachPercent = price.detachPercent;
    mid = price.mid;
    couponBp = price.couponBp;
    this.bid = bid;
    this.offer = offer;
    this.weight = weight;
    this.schedule = schedule;
  }

  /** A par spread, in basis points a year. */
  public static Quote ofSpread(double attachPercent, double detachPercent, double spreadBp) {
    return new Quote(attachPercent, detachPercent, Curves.spread(spreadBp), OptionalDouble.empty());
  }

  /**
   * A clean upfront that the buyer of protection pays, in percent of the tranche, beside a coupon
   * in basis points.
   */
  public static Quote ofUpfront(
      double attachPercent, double detachPercent, double upfrontPercent, double couponBp) {
    return new Quote(
        attachPercent,
        detachPercent,
        Curves.upfront(upfrontPercent),
        OptionalDouble.of(Curves.spread(couponBp)));
  }

  /** This quote with a bid and an offer around it, in its own unit. */
  public Quote withBidOffer(double bid, double offer) {
    Checks.between(
        "the mid",
        mid,
        Checks.between("the bid", bid, -1e6, 1e6, "check it"),
        Checks.between("the offer", offer, -1e6, 1e6, "check it"),
        "it lies between the bid and the offer");
    return new Quote(this, OptionalDouble.of(bid), OptionalDouble.of(offer), weight, schedule);
  }

  /** This quote with the weight of its squared error in a mixture's objective. */
  public Quote withWeight(double weight) {
    return new Quote(
        this,
        bid,
        offer,
        OptionalDouble.of(
            Checks.between("a weight", weight, 0, 1e12, "give 0 to leave the quote out")),
        schedule);
  }

  /** This quote on a schedule other than the trade's. */
  public Quote withSchedule(Schedule schedule) {
    return new Quote(this, bid, offer, weight, Optional.of(schedule));
  }

  /** The tranche that is quoted, with its coupon if the quote is an upfront. */
  public Tranche tranche() {
    Tranche tranche = Tranche.of(Strike.percent(attachPercent), Strike.percent(detachPercent));
    return couponBp.isPresent() ? tranche.withCouponBp(couponBp.getAsDouble()) : tranche;
  }

  /** An upfront in percent if the tranche has a coupon, and otherwise a spread in basis points. */
  public double mid() {
    return mid;
  }

  /** The bid, if one was given. */
  public OptionalDouble bid() {
    return bid;
  }

  /** The offer, if one was given. */
  public OptionalDouble offer() {
    return offer;
  }

  /**
   * The weight that was given; or else 1 over the square of half the distance from bid to offer; or
   * else 1.
   */
  public double weight() {
    double half = (offer.orElse(0) - bid.orElse(0)) / 2;
    return weight.orElse(half > 1e-6 ? 1 / (half * half) : 1);
  }

  Optional<Schedule> schedule() {
    return schedule;
  }

  double attachPercent() {
    return attachPercent;
  }

  double detachPercent() {
    return detachPercent;
  }

  OptionalDouble couponBp() {
    return couponBp;
  }

  String show(double price) {
    return Checks.show(Math.rint(1e4 * price) / 1e4) + (couponBp.isPresent() ? "% upfront" : " bp");
  }

  /** Such as {@code 3-7% at 133 bp}. */
  @Override
  public String toString() {
    return Checks.show(attachPercent) + "-" + Checks.show(detachPercent) + "% at " + show(mid);
  }
}
