package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** What a result says of its own error is true. */
class ErrorBoundTest {
  /** Pools of different names, some of them in every pool; with no children, one pool. */
  static Deal madeUp(SplittableRandom random, int children) {
    int size = random.nextInt(30, 300);
    int common = random.nextInt(size);
    double hazard = random.nextDouble(0.004, 0.03);
    double attach = random.nextDouble(1, 9);
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03))
            .correlation(new Correlation.Flat(random.nextDouble(0.1, 0.8)));
    Trade.Builder trade = Trade.builder(Schedule.ofYears(5, 1));
    for (int pool = 0; pool < Math.max(1, children); pool++) {
      for (int i = 0; i < size; i++) {
        String name = i < common ? "C" + i : pool + "-" + i;
        if (pool == 0 || i >= common) {
          market.credit(
              Credit.of(
                  name,
                  CreditCurve.ofHazard(hazard * random.nextDouble(0.3, 1.7)),
                  0.25 + 0.05 * random.nextInt(6)));
        }
        trade.notional("P" + pool, name, 10);
      }
      if (children > 0) {
        trade.child(
            Child.of(
                "P" + pool,
                Strike.percent(attach),
                Strike.percent(attach + random.nextDouble(1, 5))));
      }
    }
    double[] stack =
        children > 0 ? new double[] {0, 10, 25, 50, 100} : new double[] {0, attach, 15, 30};
    IntStream.range(1, stack.length)
        .forEach(
            t -> trade.tranche(Tranche.of(Strike.percent(stack[t - 1]), Strike.percent(stack[t]))));
    return new Deal(trade.build(), market.build(), List.of());
  }

  private static void assertBounded(Deal deal, Result truth, Engine... engines) {
    for (Engine engine : engines) {
      Result result = Cases.price(Cases.pricer(deal, engine).paths(6144));
      for (int t = 0; t < truth.trancheCount(); t++) {
        double noise = 4 * Math.hypot(truth.standardErrorBp(t), result.standardErrorBp(t));
        assertThat(result.parSpreadBp(t))
            .as("%s, tranche %d", engine, t)
            .isCloseTo(
                truth.parSpreadBp(t),
                within(result.errorBound() * Math.max(1, truth.parSpreadBp(t)) + noise));
      }
    }
  }

  @Property(seed = "13", tries = 25)
  void onCdoSquareds(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Deal deal = madeUp(random, random.nextInt(2, 9));
    assertBounded(
        deal,
        Cases.price(Cases.pricer(deal, Engine.MC).paths(60_000)),
        Engine.CONVOLUTION,
        Engine.NAP,
        Engine.NAP_BETA,
        Engine.AMC,
        Engine.LHP);
  }

  @Property(seed = "14", tries = 40)
  void onPlainCdos(@ForAll long seed) {
    Deal deal = madeUp(new SplittableRandom(seed), 0);
    assertBounded(
        deal,
        Cases.price(Cases.pricer(deal, Engine.EXACT)),
        Engine.POISSON,
        Engine.NORMAL,
        Engine.INVERSE_GAUSSIAN,
        Engine.NAP,
        Engine.NAP_BETA,
        Engine.LHP);
  }

  /** The write-downs are as random as the losses, and at a recovery of 0.7 move the spread more. */
  @Test
  void aStandardErrorIncludesTheWriteDowns() {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.04)).correlation(new Correlation.Flat(0.3));
    IntStream.range(0, 40)
        .forEach(i -> market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.15), 0.7)));
    Trade trade =
        Trade.builder(Schedule.ofYears(5, 1))
            .recoveryWritesDown(true)
            .tranche(Tranche.of(Strike.percent(15), Strike.percent(100)))
            .build();
    Deal deal = new Deal(trade, market.build(), List.of());
    double truth =
        Cases.price(Cases.pricer(deal, Engine.EXACT).integrationTolerance(1e-8)).parSpreadBp(0);
    double deviations = 0;
    double errors = 0;
    for (int seed = 0; seed < 200; seed++) {
      Result result = Cases.price(Cases.pricer(deal, Engine.MC).paths(6144).seed(seed));
      deviations += Math.pow(result.parSpreadBp(0) - truth, 2);
      errors += Math.pow(result.standardErrorBp(0), 2);
    }
    assertThat(Math.sqrt(errors / deviations)).isBetween(0.87, 1.15);
  }

  /** With this many paths most are copies, made of the parts of others. */
  @Test
  void copiedPathsAddNoBiasAndTheStandardErrorStaysTrue() {
    int seeds = 100;
    for (Deal deal : List.of(madeUp(new SplittableRandom(3), 0), new SmallDeal(3, 3).deal())) {
      Result truth = Cases.price(Cases.pricer(deal, Engine.EXACT).integrationTolerance(1e-9));
      double[] scores = new double[truth.trancheCount()];
      double squares = 0;
      for (int seed = 0; seed < seeds; seed++) {
        Result result = Cases.price(Cases.pricer(deal, Engine.MC).paths(210_000).seed(seed));
        for (int t = 0; t < scores.length; t++) {
          double score = (result.parSpreadBp(t) - truth.parSpreadBp(t)) / result.standardErrorBp(t);
          scores[t] += score;
          squares += score * score;
        }
      }
      for (double sum : scores) {
        assertThat(sum / Math.sqrt(seeds)).isBetween(-3.5, 3.5);
      }
      assertThat(Math.sqrt(squares / seeds / scores.length)).isBetween(0.8, 1.2);
    }
  }
}
