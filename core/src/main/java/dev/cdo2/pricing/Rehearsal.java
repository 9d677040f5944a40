package dev.cdo2.pricing;

import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;

/**
 * A small deal for warming up, which takes every branch of an engine: a user's own deal may reach
 * some of them only when the market has moved, and would then wait for the compiler.
 */
final class Rehearsal {
  private static final int NAMES = 80;

  /** The name whose default is rehearsed. */
  static final int DEFAULTING = NAMES - 1;

  private Rehearsal() {}

  /**
   * The odd one has a recovery of its own for each name, so that its losses lie on no lattice, and
   * one beta for them all.
   */
  static Market market(RecoveryModel recovery, boolean odd) {
    Market.Builder market = recovery.onto(Market.builder(DiscountCurve.flat(0.03)));
    for (int i = 0; i < NAMES; i++) {
      CreditCurve curve =
          i % 2 == 0
              ? CreditCurve.ofHazard(0.01 + 0.001 * (i >> 3))
              : CreditCurve.ofDefaultProbabilities(new double[] {1, 4}, new double[] {0.01, 0.1});
      market.credit(
          Credit.of(
                  "N" + i,
                  curve,
                  (i % 3 == 0 ? 0.25 : i % 7 == 0 ? 0.4 : 0.5) + (odd ? 1e-3 * Math.sqrt(i) : 0))
              .withBeta(i == 0 && !odd ? 0.85 : 0.6));
    }
    return market.build();
  }

  /** The odd one has some names that lose less than a cell, and some that lose many. */
  static Trade trade(boolean plain, boolean odd) {
    Trade.Builder trade = Trade.builder(Schedule.ofYears(4, 1));
    for (int i = 0; i < NAMES; i++) {
      trade.notional("A", "N" + i, !odd ? 1 : i % 10 == 5 ? 0.05 : i % 4 == 2 ? 4 : 1);
      if (!plain) {
        trade.notional(i % 4 == 0 ? "B" : "C", "N" + i, 2);
      }
    }
    if (!plain) {
      trade
          .child(Child.of("A", Strike.percent(5), Strike.percent(7)))
          .child(Child.of("A", Strike.percent(30), Strike.percent(32)))
          .child(Child.of("B", Strike.percent(0), Strike.percent(9)))
          .child(Child.of("C", Strike.percent(4), Strike.percent(8)));
    }
    return trade
        .tranche(Tranche.of(Strike.percent(0), Strike.percent(10)))
        .tranche(Tranche.of(Strike.percent(10), Strike.percent(100)))
        .build();
  }
}
