package dev.cdo2.internal.valuation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import org.junit.jupiter.api.Test;

class BoundsTest {
  /** One tranche of width 20 on four dates, which has lost 5. */
  static Resolved deal(double recoveryFloor) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03)).stochasticRecovery(recoveryFloor);
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(4, 1))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(20)));
    for (int i = 0; i < 10; i++) {
      market.credit(
          Credit.of("N" + i, i == 0 ? CreditCurve.defaulted() : CreditCurve.ofHazard(0.02), 0.5)
              .withBeta(0.5));
      trade.notional("P", "N" + i, 10);
    }
    Resolved deal =
        new Resolved(
            trade.build(),
            new LiveQuotes(market.build()),
            Settings.DEFAULT.withEngine(Engine.EXACT, Backend.SCALAR));
    deal.updateRealisedLoss();
    return deal;
  }

  static Losses table(double... values) {
    Losses losses = new Losses(values.length, 1);
    System.arraycopy(values, 0, losses.expected, 0, values.length);
    return losses;
  }

  private static Bounds bounds(double recoveryFloor) {
    Resolved deal = deal(recoveryFloor);
    return new Bounds(deal, new Plan(deal, Engine.EXACT, 1e-4));
  }

  @Test
  void mendsASmallBreach() {
    Losses losses = table(4.99, 8.01, 8, 20.01);
    bounds(1).hold(losses);
    assertThat(losses.expected).containsExactly(5, 8, 8, 20);
  }

  @Test
  void refusesALargeOne() {
    assertThatThrownBy(() -> bounds(1).hold(table(6, 7, 19, 8)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("falls in time");
    assertThatThrownBy(() -> bounds(1).hold(table(0, 7, 8, 9)))
        .hasMessageContaining("outside its tranche");
    assertThatThrownBy(() -> bounds(1).hold(table(6, Double.NaN, 8, 9)))
        .hasMessageContaining("not a number");
  }

  @Test
  void reportsAFallThatTheModelAllows() {
    Bounds bounds = bounds(0);
    Losses losses = table(6, 9, 8, 10);
    bounds.hold(losses);
    assertThat(losses.expected).containsExactly(6, 9, 8, 10);
    assertThat(bounds.falls).isTrue();
  }
}
