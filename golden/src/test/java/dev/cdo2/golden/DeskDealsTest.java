package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.market.Credit;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Deals with CDS term structures, skews, stochastic recovery and distressed names. */
class DeskDealsTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @ParameterizedTest
  @CsvSource({
    "desk-index,EXACT,0.02", "desk-high-yield,EXACT,0.02", "desk-bespoke,EXACT,0.02",
        "desk-index-mixture,EXACT,0.02",
    "desk-index-fixed,EXACT,0.02", "desk-squared,CONVOLUTION,0.5",
        "desk-squared-mixture,CONVOLUTION,0.5", "desk-squared-skew,CONVOLUTION,0.5"
  })
  void meetTheirIndependentAnswers(String name, Engine engine, double percent) {
    double[] expected = Cases.expected(name).get("desk").get("parSpreadBp").numbers();
    double[] spreads = Cases.spreads(Cases.price(Cases.pricer(Cases.deal(name), engine)));
    assertThat(spreads).hasSameSizeAs(expected);
    for (int t = 0; t < expected.length; t++) {
      assertThat(spreads[t]).isCloseTo(expected[t], within(percent / 100 * expected[t]));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"desk-sectors", "desk-t-copula", "desk-double-t", "desk-long-short"})
  void otherModelsMeetTheirIndependentAnswersWithNoSimulation(String name) {
    double[] expected = Cases.expected(name).get("copulas").get("parSpreadBp").numbers();
    Result result = Cases.price(Cases.pricer(Cases.deal(name), Engine.AUTO));
    assertThat(result.engine()).isEqualTo(Engine.EXACT);
    for (int t = 0; t < expected.length; t++) {
      assertThat(result.standardErrorBp(t)).isZero();
      assertThat(result.parSpreadBp(t)).isCloseTo(expected[t], within(5e-4 * expected[t]));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "desk-squared-sectors",
        "desk-squared-double-t",
        "desk-squared-long-short",
        "desk-squared-mapped",
        "desk-squared-krekel"
      })
  void aSquareUnderAnyModelIsConvolvedCloseToItsSimulation(String name) {
    Result result = Cases.price(Cases.pricer(Cases.deal(name), Engine.CONVOLUTION));
    Result simulated = Cases.price(Cases.pricer(Cases.deal(name), Engine.MC).paths(100_000));
    for (int t = 0; t < result.trancheCount(); t++) {
      assertThat(result.parSpreadBp(t))
          .isCloseTo(
              simulated.parSpreadBp(t),
              within(0.01 * simulated.parSpreadBp(t) + 3 * simulated.standardErrorBp(t)));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "CONVOLUTION"})
  void krekelsRecoveryMeetsItsIndependentAnswer(Engine engine) {
    double[] expected =
        Cases.expected("desk-index-krekel").get("steps").get("parSpreadBp").numbers();
    double[] spreads =
        Cases.spreads(Cases.price(Cases.pricer(Cases.deal("desk-index-krekel"), engine)));
    for (int t = 0; t < expected.length; t++) {
      assertThat(spreads[t]).isCloseTo(expected[t], within(2e-4 * expected[t]));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "EXACT"})
  void loansMeetTheirIndependentSimulation(Engine engine) {
    Json expected = Cases.expected("loans-3000").get("loans");
    double[] spreads = Cases.spreads(Cases.price(Cases.pricer(Cases.deal("loans-3000"), engine)));
    for (int t = 0; t < spreads.length; t++) {
      assertThat(spreads[t])
          .isCloseTo(
              expected.get("parSpreadBp").numbers()[t],
              within(3 * expected.get("standardErrorBp").numbers()[t]));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "loans-sectors, AUTO, CUMULANT",
    "loans-sectors, EXACT, EXACT",
    "loans-sectors, MC, MC",
    "loans-pro-rata, AUTO, MC"
  })
  void aBanksTapeMeetsItsIndependentSimulation(String name, Engine engine, Engine taken) {
    Json expected = Cases.expected(name).get("loans");
    Result result = Cases.price(Cases.pricer(Cases.deal(name), engine));
    assertThat(result.engine()).isEqualTo(taken);
    for (int t = 0; t < result.trancheCount(); t++) {
      assertThat(result.parSpreadBp(t))
          .isCloseTo(
              expected.get("parSpreadBp").numbers()[t],
              within(
                  4
                      * Math.hypot(
                          expected.get("standardErrorBp").numbers()[t],
                          result.standardErrorBp(t))));
    }
  }

  /**
   * A row is 16 factor nodes of one term on one date. The schedules have 20 or 28 dates. NAP takes
   * two rows a date, for its losses bend sharply.
   */
  @ParameterizedTest
  @CsvSource({
    "desk-index,EXACT,6,26", "desk-high-yield,EXACT,6,26", "desk-bespoke,EXACT,8,38",
        "desk-index-mixture,EXACT,6,64",
    "desk-index-fixed,EXACT,6,20", "desk-squared,CONVOLUTION,6,7", "desk-squared,NAP,6,14",
        "desk-squared,NAP_BETA,6,14",
    "desk-squared-mixture,CONVOLUTION,6,20", "desk-squared-skew,CONVOLUTION,6,46"
  })
  void takeFewDatesAndNodes(String name, Engine engine, int dates, int rows) {
    Deal deal = Cases.deal(name);
    try (Valuation valuation =
        new Valuation(
            deal.trade(), deal.market(), Settings.DEFAULT.withEngine(engine, Backend.SIMD))) {
      assertThat(valuation.losses().dates).isBetween(4, dates);
      assertThat(valuation.losses().rows).isBetween(4L, (long) rows);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"desk-index", "desk-high-yield", "desk-bespoke", "desk-squared"})
  void aTighterToleranceTightensTheDatesBetween(String name) {
    Pricer.Builder builder =
        Cases.pricer(
            Cases.deal(name), name.equals("desk-squared") ? Engine.CONVOLUTION : Engine.EXACT);
    Result everyDate = Cases.price(builder.integrationTolerance(1e-7));
    for (double tolerance : new double[] {1e-4, 1e-5}) {
      Result result = Cases.price(builder.integrationTolerance(tolerance));
      for (int t = 0; t < result.trancheCount(); t++) {
        double allowed = 20 * tolerance * everyDate.expectedLoss(t, result.dateCount() - 1);
        for (int date = 0; date < result.dateCount(); date++) {
          assertThat(result.expectedLoss(t, date))
              .isCloseTo(everyDate.expectedLoss(t, date), within(allowed));
        }
      }
    }
  }

  /**
   * Over this range the counts of dates, nodes and cells change. A step would show in a second
   * difference.
   */
  @ParameterizedTest
  @ValueSource(strings = {"desk-index", "desk-index-fixed", "desk-bespoke"})
  void spreadsAreSmoothInTheMarket(String name) {
    Deal deal = Cases.deal(name);
    double[][] spreads = new double[150][];
    try (Pricer pricer = Cases.pricer(deal, Engine.EXACT).build()) {
      double[][] quotes = quotes(deal);
      for (int step = 0; step < spreads.length; step++) {
        scale(pricer, quotes, 1.002);
        spreads[step] = Cases.spreads(pricer.price());
      }
    }
    for (int step = 2; step < spreads.length; step++) {
      for (int t = 0; t < spreads[0].length; t++) {
        assertThat(spreads[step][t] - 2 * spreads[step - 1][t] + spreads[step - 2][t])
            .as("step %d", step)
            .isCloseTo(0, within(1e-4 * spreads[step][t]));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "desk-index,EXACT",
    "desk-index-krekel,EXACT",
    "desk-index-krekel,CONVOLUTION",
    "desk-bespoke,EXACT",
    "desk-squared-mixture,CONVOLUTION",
    "desk-squared-skew,CONVOLUTION",
    "desk-squared-mapped,CONVOLUTION",
    "desk-sectors,EXACT",
    "desk-double-t,EXACT",
    "desk-long-short,EXACT",
    "desk-squared-sectors,CONVOLUTION"
  })
  void aTickOfEveryQuoteAllocatesNothing(String name, Engine engine) {
    Deal deal = Cases.deal(name);
    try (Pricer pricer = Cases.pricer(deal, engine).build()) {
      double[][] quotes = quotes(deal);
      pricer.warmUp();
      Result result = pricer.price();
      // The JVM itself allocates a little when it first compiles a method, and so does the text of
      // a
      // new warning. What a tick allocates would show on each crossing of the range.
      long least = Long.MAX_VALUE;
      for (int crossing = 0; crossing < 6; crossing++) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        for (int tick = 0; tick < 10; tick++) {
          scale(pricer, quotes, crossing % 2 == 0 ? 1.001 : 1 / 1.001);
          pricer.price(result);
        }
        least = Math.min(least, THREADS.getCurrentThreadAllocatedBytes() - before);
      }
      assertThat(least).isZero();
    }
  }

  private static double[][] quotes(Deal deal) {
    List<Credit> credits = deal.market().credits();
    return credits.stream().map(credit -> credit.curve().quotes().clone()).toArray(double[][]::new);
  }

  private static void scale(Pricer pricer, double[][] quotes, double factor) {
    for (int name = 0; name < quotes.length; name++) {
      for (int i = 0; i < quotes[name].length; i++) {
        quotes[name][i] *= factor;
      }
      if (quotes[name].length > 0) {
        pricer.updateCurve(name, quotes[name]);
      }
    }
  }
}
