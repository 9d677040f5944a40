package dev.cdo2.risk;

import dev.cdo2.deal.Legs;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Tranche;
import dev.cdo2.valuation.Valuation;

/**
 * What a valuation's tranches are worth to their holder as the market is shocked. A tranche with no
 * coupon pays the par spread of the market on which the position was {@linkplain #strike struck},
 * and a loss since then counts as paid.
 */
public final class Position {
  /** The step of the legs' slopes, as a share of what is left of the tranche. */
  private static final double STEP = 1e-5;

  public final Valuation valuation;

  /** By tranche, when struck: its value. */
  public final double[] struck;

  private final double[] sign;
  private final double[] coupon;
  private final double[] upfront;
  private final double[] realised;

  public Position(Valuation valuation) {
    this.valuation = valuation;
    sign =
        valuation.trade.tranches().stream()
            .mapToDouble(tranche -> tranche.side() == Side.BUY ? 1 : -1)
            .toArray();
    struck = new double[sign.length];
    coupon = new double[sign.length];
    upfront = new double[sign.length];
    realised = new double[sign.length];
  }

  /** Fixes the coupons on the market as it stands. */
  public void strike() {
    double[] table = table();
    Legs legs = valuation.legs;
    for (int t = 0; t < sign.length; t++) {
      Tranche terms = valuation.trade.tranches().get(t);
      legs.value(t, table);
      coupon[t] = 1e-4 * terms.couponBp().orElse(legs.parSpreadBp());
      upfront[t] =
          terms.upfrontPercent()
              / 100
              * Math.max(0, valuation.structure.width[t] - legs.realised[t] - legs.writtenDown[t]);
      realised[t] = legs.realised[t];
      struck[t] = value(t, table);
    }
  }

  /** The losses on the market as it stands. */
  public double[] table() {
    valuation.compute();
    return valuation.table();
  }

  public double value(int tranche, double[] table) {
    Legs legs = valuation.legs;
    legs.value(tranche, table);
    return sign[tranche]
        * (legs.protection()
            + legs.realised[tranche]
            - realised[tranche]
            - coupon[tranche] * legs.annuity()
            - upfront[tranche] * valuation.market.settlementDiscount());
  }

  /**
   * Writes the slopes of a tranche's value in some rows of the table, which is put back as it was.
   */
  void slopes(int tranche, double[] table, int firstRow, double[] out) {
    double width = valuation.structure.width[tranche];
    for (int row = 0; row < out.length; row++) {
      int at = (firstRow + row) * sign.length + tranche;
      double loss = table[at];
      double step = STEP * Math.max(1e-6 * width, width - loss);
      table[at] = loss + step;
      double up = value(tranche, table);
      table[at] = loss - step;
      out[row] = (up - value(tranche, table)) / (2 * step);
      table[at] = loss;
    }
  }
}
