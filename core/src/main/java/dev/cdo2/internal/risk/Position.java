package dev.cdo2.internal.risk;

import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Tranche;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a valuation's tranches are worth to their holder as the market is shocked. A tranche with no
 * coupon pays the par spread of the market on which the coupons were {@linkplain #fixCoupons
 * fixed}, and a loss since then counts as paid.
 */
public final class Position {
  /** The step of the legs' slopes, as a share of what is left of the tranche. */
  private static final double STEP = 1e-5;

  private static final double NEARLY_WHOLE = 0.7;

  public final Valuation valuation;

  /** By tranche, when the coupons were fixed: its value. */
  public final double[] startValue;

  final double[] couponBp;

  private final double[] realised;
  private final double[] outstanding;
  private final Legs legs = new Legs();

  public Position(Valuation valuation) {
    this.valuation = valuation;
    startValue = new double[valuation.payoff().tranches];
    couponBp = new double[startValue.length];

    realised = new double[startValue.length];
    outstanding = new double[startValue.length];
  }

  /** Fixes the coupons on the market as it stands. */
  public void fixCoupons() {
    fixCoupons(table());
  }

  /** The same from some estimate of the losses. */
  void fixCoupons(double[] table) {
    for (int t = 0; t < startValue.length; t++) {
      Tranche terms = valuation.trade().tranches().get(t);
      couponBp[t] = terms.couponBp().orElse(valuation.legs(t, table, legs).parSpreadBp());

      realised[t] = legs.paid;
      outstanding[t] = legs.outstanding;
      startValue[t] = value(t, table);
    }
  }

  /** The losses on the market as it stands. */
  public double[] table() {
    return valuation.losses().expected;
  }

  public double value(int tranche, double[] table) {
    return value(tranche, table, valuation);
  }

  /** The same with another valuation's discounting and defaults. */
  double value(int tranche, double[] table, Valuation on) {
    on.legs(tranche, table, legs);
    Side side = valuation.trade().tranches().get(tranche).side();
    return legs.presentValue(side, couponBp[tranche])
        + (side == Side.BUY ? 1 : -1) * (legs.paid - realised[tranche]);
  }

  /**
   * By tranche, the change in value if one of the payoff's names defaulted today and the losses
   * were then these.
   */
  double[] afterDefault(int name, boolean atZero, double[] table) {
    return valuation.ifDefaulted(
        name,
        atZero,
        () ->
            IntStream.range(0, startValue.length)
                .mapToDouble(t -> value(t, table) - startValue[t])
                .toArray());
  }

  /**
   * The same from each tranche's change in value to first order in the table. It is NaN for a
   * tranche that the default takes so much of that its legs would bend.
   */
  double[] afterDefault(int name, boolean atZero, IntToDoubleFunction linear) {
    double[] table = table();
    return valuation.ifDefaulted(
        name,
        atZero,
        () ->
            IntStream.range(0, startValue.length)
                .mapToDouble(
                    t -> {
                      double change = value(t, table) - startValue[t] + linear.applyAsDouble(t);
                      return legs.outstanding < NEARLY_WHOLE * outstanding[t] ? Double.NaN : change;
                    })
                .toArray());
  }

  /**
   * Writes the slopes of a tranche's value in the rows of the table, which is put back as it was.
   */
  void slopes(int tranche, double[] table, double[] out) {
    double width = valuation.payoff().width[tranche];
    int dates = valuation.market().state.dates;
    for (int row = 0; row < out.length; row++) {
      int at = row * startValue.length + tranche;
      double loss = table[at];
      int date = at % (dates * startValue.length);
      double left =
          width - table[date] - (out.length > dates ? table[dates * startValue.length + date] : 0);
      double step = STEP * Math.max(1e-6 * width, left);
      table[at] = loss + step;
      double up = value(tranche, table);
      table[at] = loss - step;
      out[row] = (up - value(tranche, table)) / (2 * step);
      table[at] = loss;
    }
  }
}
