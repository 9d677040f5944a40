package dev.cdo2.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.DatedSchedule;
import dev.cdo2.trade.DayCount;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Timeline;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class DatedTradesTest {
  private static final List<Period> TENORS =
      List.of(Period.ofMonths(6), Period.ofYears(1), Period.ofYears(2), Period.ofYears(3));
  private static final Tranche WHOLE = Tranche.of(Strike.percent(0), Strike.percent(100));

  private static Market market(String date, double rate, double recovery, double... spreads) {
    return Market.builder(DiscountCurve.flat(rate))
        .valuationDate(LocalDate.parse(date))
        .credit(
            Credit.of("Acme", CreditCurve.ofParSpreads(TENORS, spreads), recovery).withBeta(0.4))
        .build();
  }

  /** One name with write-downs is a CDS. */
  private static Trade cds(String maturity, Tranche... tranches) {
    Trade.Builder trade =
        Trade.builder(Schedule.toMaturity(LocalDate.parse(maturity)).build())
            .notional("P", "Acme", 1e7)
            .recoveryWritesDown(true);
    Arrays.stream(tranches).forEach(trade::tranche);
    return trade.build();
  }

  private static Result price(Trade trade, Market market) {
    try (Pricer pricer = Pricer.builder(trade, market).build()) {
      return pricer.price();
    }
  }

  @Test
  void aDistressedCurveNeedsHazardsAboveOneAndReprices() {
    Market market = market("2019-03-22", 0.01, 0.6, 1214, 1769, 2471, 2816);
    DoubleUnaryOperator hazard =
        t ->
            -Math.log1p(
                -new HazardCurves(market).defaultProbability(market.credits().getFirst(), t));
    assertThat((hazard.applyAsDouble(3) - hazard.applyAsDouble(2.5)) / 0.5).isGreaterThan(1);
    // The tranche legs lack the model's half day of accrual on default: a share of hazard / 730.
    assertThat(price(cds("2022-06-20", WHOLE), market).parSpreadBp(0))
        .isCloseTo(2816, withinPercentage(0.15));
  }

  @Test
  void anInvertedCurveIsReportedWithItsNameAndTenor() {
    assertThatThrownBy(
            () ->
                price(
                    cds("2022-06-20", WHOLE), market("2019-03-22", 0.01, 0.4, 900, 800, 200, 200)))
        .hasMessageContainingAll("Acme", "2Y", "negative hazard");
  }

  @Test
  void theDayBeforeAWeekendRollStillAccruesTheOldPeriod() {
    Result result =
        price(
            cds("2012-06-20", WHOLE.withCouponBp(100)),
            market("2009-06-19", 0.02, 0.4, 200, 200, 200, 200));
    assertThat(result.parSpreadBp(0)).isCloseTo(200, withinPercentage(0.02));
    assertThat(result.accrued(0)).isCloseTo(1e5 * 92 / 360, within(1e-6));
    assertThat(result.cashAmount(0))
        .isCloseTo(1e5 * result.upfrontPercent(0) - result.accrued(0), within(1e-6));
  }

  @Test
  void rollsWeekendsAndHolidays() {
    assertThat(CdsRoll.SEMIANNUAL.maturity(LocalDate.parse("2016-03-21"), Period.ofMonths(3)))
        .isEqualTo("2016-09-20");
    assertThat(CdsRoll.SEMIANNUAL.maturity(LocalDate.parse("2016-03-21"), Period.ofYears(5)))
        .isEqualTo("2021-06-20");
    DatedSchedule.Builder saturday = Schedule.toMaturity(LocalDate.parse("2010-03-20"));
    Optional<LocalDate> today = Optional.of(LocalDate.parse("2010-01-05"));
    Timeline.Entry only = saturday.build().timeline(today).periods().getLast();
    assertThat(only.lastDay().orElseThrow()).isEqualTo("2010-03-20");
    assertThat(only.paymentDate().orElseThrow()).isEqualTo("2010-03-22");
    Timeline.Entry bespoke =
        saturday
            .holidays(List.of(LocalDate.parse("2010-03-22")))
            .dayCount(DayCount.THIRTY_360)
            .accrualStart(LocalDate.parse("2010-01-01"))
            .build()
            .timeline(today)
            .periods()
            .getLast();
    assertThat(bespoke.paymentDate().orElseThrow()).isEqualTo("2010-03-23");
    assertThat(bespoke.accrual()).isEqualTo(80 / 360.0);
  }

  @Test
  void atTheFairUpfrontBothSidesAreWorthZeroAtNegativeRates() {
    Market market = market("2020-08-11", -0.006, 0.4, 50, 80, 120, 160);
    Tranche running = WHOLE.withCouponBp(100);
    Tranche fair =
        running.withUpfrontPercent(price(cds("2023-06-20", running), market).upfrontPercent(0));
    Result result = price(cds("2023-06-20", fair, fair.withSide(Side.SELL)), market);
    assertThat(fair.upfrontPercent()).isCloseTo(0.6 * 2.85, withinPercentage(3));
    assertThat(new double[] {result.presentValue(0), result.presentValue(1)})
        .containsExactly(new double[2], within(1e-7));
  }

  @Test
  void theOrderOfUpdatesDoesNotMatterAndARefusedOneChangesNothing() {
    Trade trade = cds("2023-06-20", WHOLE);
    double fresh = price(trade, market("2020-08-11", 0.03, 0.2, 60, 70, 90, 100)).parSpreadBp(0);
    List<Consumer<Pricer>> updates =
        List.of(
            pricer -> pricer.updateCurve(0, new double[] {60, 70, 90, 100}),
            pricer -> pricer.updateRecovery(0, 0.2),
            pricer -> pricer.updateZeroRates(new double[] {0.03}));
    for (List<Consumer<Pricer>> order : List.of(updates, updates.reversed())) {
      try (Pricer pricer =
          Pricer.builder(trade, market("2020-08-11", 0.01, 0.4, 50, 80, 120, 160)).build()) {
        order.forEach(update -> update.andThen(Pricer::price).accept(pricer));
        assertThatThrownBy(() -> pricer.updateCurve(0, new double[] {500, 10, 10, 10}))
            .hasMessageContaining("1Y");
        assertThatThrownBy(() -> pricer.updateRecovery(0, 1))
            .hasMessageContaining("no hazard rate reaches");
        assertThat(pricer.price().parSpreadBp(0)).isEqualTo(fresh);
      }
    }
  }

  @Test
  void anIndexLevelScalesItsNames() {
    Market market = market("2020-08-11", 0.02, 0.4, 50, 80, 120, 160);
    CreditIndex index =
        CreditIndex.builder("I")
            .levels(List.of(IndexLevel.ofParSpread(LocalDate.parse("2023-06-20"), 176)))
            .build();
    Market adjusted = LiveIndex.applied(market.toBuilder(credit -> credit).index(index).build());
    assertThat(adjusted.credits().getFirst().curve().quotes())
        .containsExactly(new double[] {55, 88, 132, 176}, within(1e-8));
  }

  /**
   * A default that costs each pool 7 leaves child A with 3 of 10 and the parent, at 2, with 5 of
   * 10.
   */
  @Test
  void aDefaultEatsSubordinationAtEveryLayer() {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03))
            .correlation(new Correlation.Flat(0.3))
            .credit(Credit.of("Gone", CreditCurve.defaulted(), 0.3));
    Trade.Builder seasoned =
        Trade.builder(Schedule.ofYears(5, 4)).notional("A", "Gone", 10).notional("B", "Gone", 10);
    Trade.Builder fresh = Trade.builder(Schedule.ofYears(5, 4));
    for (int i = 0; i < 8; i++) {
      market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.02), 0.4));
      for (Trade.Builder trade : List.of(seasoned, fresh)) {
        trade.notional(i % 2 == 0 ? "A" : "B", "N" + i, 10);
      }
    }
    seasoned
        .child(Child.of("A", Strike.money(0), Strike.money(10)))
        .child(Child.of("B", Strike.money(9), Strike.money(20)))
        .tranche(Tranche.of(Strike.money(2), Strike.money(12)).withCouponBp(500))
        .tranche(Tranche.of(Strike.money(0), Strike.money(2)).withCouponBp(500));
    fresh
        .child(Child.of("A", Strike.money(0), Strike.money(3)))
        .child(Child.of("B", Strike.money(2), Strike.money(13)))
        .tranche(Tranche.of(Strike.money(0), Strike.money(5)).withCouponBp(500));
    Result now = price(seasoned.build(), market.build());
    Result expected = price(fresh.build(), market.build());
    assertThat(now.realisedLoss(0)).isCloseTo(5, within(1e-12));
    assertThat(now.parSpreadBp(0)).isCloseTo(expected.parSpreadBp(0), withinPercentage(0.01));
    assertThat(now.upfrontPercent(0)).isCloseTo(expected.upfrontPercent(0), within(1e-3));
    assertThat(
            new double[] {
              now.parSpreadBp(1), now.presentValue(1), now.upfrontPercent(1), now.outstanding(1)
            })
        .containsOnly(0);
  }
}
