package dev.cdo2.internal.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;

class JointLatticeTest {
  private static final double[] A = {10, 20, 0, 15, 5};
  private static final double[] B = {0, 10, 30, 15, 25};

  @Test
  void everyPatternOfDefaultsEndsAtItsPayoff() {
    Market.Builder market = Market.builder(DiscountCurve.flat(0));
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(1, 1))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)));
    for (int i = 0; i < A.length; i++) {
      market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.01 * (i + 1)), 0.4).withBeta(0.5));
      trade.notional("A", "N" + i, A[i]).notional("B", "N" + i, B[i]);
    }
    trade
        .child(Child.of("A", Strike.percent(10), Strike.percent(40)))
        .child(Child.of("B", Strike.percent(10), Strike.percent(40)));
    ResolvedTrade payoff = ResolvedTrade.of(trade.build(), market.build(), new ArrayList<>());
    JointLattice lattice =
        new JointLattice(
            payoff, new LiveMarket(payoff, Schedule.ofYears(1, 1), market.build()).model, 1000);

    for (int pattern = 0; pattern < 1 << A.length; pattern++) {
      int state = 0;
      double a = 0;
      double b = 0;
      for (int name = 0; name < payoff.names; name++) {
        int i = payoff.marketIndex[name];
        if ((pattern >> i & 1) == 1) {
          state = lattice.next[name][state];
          a += 0.6 * A[i];
          b += 0.6 * B[i];
        }
      }
      assertThat(payoff.trancheLoss(0, lattice.topLoss[state]))
          .isCloseTo(Math.clamp(a - 5, 0, 15) + Math.clamp(b - 8, 0, 24), within(1e-9));
    }
  }
}
