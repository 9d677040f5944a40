package dev.cdo2.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Engine;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Paydown;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The quick ways to the risk of a large pool of loans, against the exact engine's adjoints and
 * against ticks.
 */
class LoanRiskTest {
  private static final int NAMES = 1200;

  /** The first two are large. */
  private static final int[] TRIED = {0, 1, 2, 3, 4, 5, 6};

  private static Market market(boolean sectors) {
    SplittableRandom random = new SplittableRandom(1);
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03))
            .correlation(sectors ? new Correlation.Sectors(0.3, 0.15) : new Correlation.Flat(0.2));
    for (int name = 0; name < NAMES; name++) {
      Credit credit =
          Credit.of(
              "L" + name,
              name == NAMES - 1
                  ? CreditCurve.defaulted()
                  : CreditCurve.ofHazard(0.005 * random.nextInt(1, 7)),
              random.nextDouble(0.4, 0.7));
      market.credit(sectors ? credit.withSector("S" + name % 8) : credit);
    }
    return market.build();
  }

  private static Trade trade(boolean loans, Paydown paydown, double largest) {
    SplittableRandom random = new SplittableRandom(2);
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(3, 2)).recoveryWritesDown(true).paydown(paydown);
    for (int name = 0; name < NAMES; name++) {
      trade.notional("P", "L" + name, name < 2 ? largest : Math.exp(0.7 * random.nextGaussian()));
      double years = random.nextDouble(1, 4);
      if (loans) {
        trade.loans(
            "L" + name,
            List.of(
                name % 3 == 0
                    ? Loan.bullet(1, years)
                    : name % 3 == 1 ? Loan.linear(1, years) : Loan.annuity(1, years, 0.08)));
      }
    }
    double[] strikes = {0, 1.5, 5, 100};
    IntStream.range(0, 3)
        .forEach(
            t ->
                trade.tranche(
                    Tranche.of(Strike.percent(strikes[t]), Strike.percent(strikes[t + 1]))
                        .withCouponBp(900 - 400 * t)));
    return trade.build();
  }

  private interface Figure {
    double of(Risk risk, int tranche, int name);
  }

  @ParameterizedTest
  @CsvSource({
    "CUMULANT, true, false, 25, 0.01",
    "CUMULANT, false, false, 25, 0.01",
    "CUMULANT, true, true, 5, 0.02",
    "MC, true, false, 10, 0.03",
    "MC, true, true, 10, 0.03"
  })
  void everyFigureIsTheExactEngines(
      Engine engine, boolean loans, boolean sectors, double largest, double share) {
    Pricer.Builder deal =
        Pricer.builder(trade(loans, Paydown.SEQUENTIAL, largest), market(sectors)).threads(2);
    Map<String, Figure> figures =
        Map.of(
            "cs01",
            Risk::cs01,
            "recovery01",
            Risk::recovery01,
            "beta01",
            Risk::beta01,
            "jump",
            Risk::jumpToDefault,
            "jump at zero",
            Risk::jumpToZeroRecovery);
    SoftAssertions softly = new SoftAssertions();
    try (Pricer quick = deal.engine(engine).tolerance(engine == Engine.MC ? 0.015 : 0.005).build();
        Pricer exact = deal.engine(Engine.EXACT).build()) {
      assertThat(quick.risk().bumpsEachName()).isFalse();
      for (int name : TRIED) {
        figures.forEach(
            (label, figure) -> {
              double most =
                  IntStream.range(0, 3)
                      .mapToDouble(t -> Math.abs(figure.of(exact.risk(), t, name)))
                      .max()
                      .orElseThrow();
              IntStream.range(0, 3)
                  .forEach(
                      t ->
                          softly
                              .assertThat(figure.of(quick.risk(), t, name))
                              .as("%s of name %d on tranche %d", label, name, t)
                              .isCloseTo(figure.of(exact.risk(), t, name), within(share * most)));
            });
      }
      IntStream.range(0, 3)
          .forEach(
              t ->
                  softly
                      .assertThat(quick.risk().spreadDv01(t))
                      .as("spreadDv01 of %d", t)
                      .isCloseTo(exact.risk().spreadDv01(t), withinPercentage(100 * share)));
    }
    softly.assertAll();
  }

  /** The ticks are large, and on the same paths either way. */
  @Test
  void aTriggersSlopesAreThoseOfTicks() {
    Market market = market(true);
    Trade trade = trade(true, Paydown.proRataUntilLoss(0.012), 10);
    try (Pricer pricer = Pricer.builder(trade, market).tolerance(0.015).threads(2).build();
        Pricer ticked = Pricer.builder(trade, market).paths(200_000).threads(2).build()) {
      Risk risk = pricer.risk();
      Result[] moved = new Result[2];
      for (int way = 0; way < 2; way++) {
        for (int name = 0; name < NAMES - 1; name++) {
          Credit credit = market.credits().get(name);
          ticked.updateCurve(
              name,
              new double[] {
                credit.curve().quotes()[0] + (way == 0 ? -3e-4 : 3e-4) / (1 - credit.recovery())
              });
        }
        moved[way] = ticked.price();
      }
      for (int t = 0; t < 3; t++) {
        assertThat(risk.spreadDv01(t))
            .isCloseTo(
                (moved[1].presentValue(t) - moved[0].presentValue(t)) / 6, withinPercentage(3));
        assertThat(risk.spreadDv01StandardError(t))
            .isBetween(1e-9, 0.03 * Math.abs(risk.spreadDv01(t)));
      }
    }
  }

  @Test
  void ticksGiveAFreshPrice() {
    try (Pricer live =
        Pricer.builder(trade(true, Paydown.SEQUENTIAL, 25), market(false))
            .engine(Engine.CUMULANT)
            .build()) {
      double before = live.price().presentValue(1);
      live.updateCurve(700, new double[] {0.2});
      live.updateDefault(0, 0.3);
      live.updateRecovery(5, 0.1);
      try (Pricer fresh =
          Pricer.builder(trade(true, Paydown.SEQUENTIAL, 25), live.market())
              .engine(Engine.CUMULANT)
              .build()) {
        assertThat(live.price().presentValue(1))
            .isNotEqualTo(before)
            .isCloseTo(fresh.price().presentValue(1), withinPercentage(1e-9));
      }
    }
  }
}
