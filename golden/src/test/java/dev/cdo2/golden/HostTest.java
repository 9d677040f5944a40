package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A pricer in a host with many threads and a stream of ticks. */
class HostTest {
  private static final Deal DEAL = Cases.deal("market-225");

  private static Pricer open() {
    return Cases.pricer(DEAL, Engine.NAP_BETA).build();
  }

  @Test
  void aPricerPassesBetweenThreadsAndAnyOfThemClosesIt() throws Exception {
    MarketMoves moves = MarketMoves.of(DEAL.market(), true);
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
        Pricer own = open()) {
      Pricer passed = threads.submit(HostTest::open).get();
      for (int i = 0; i < 20; i++) {
        int name = i;
        own.updateCurve(name, moves.quotes(name));
        threads.submit(() -> passed.updateCurve(name, moves.quotes(name))).get();
        assertThat(threads.submit(() -> Cases.losses(passed.price())).get())
            .isEqualTo(Cases.losses(own.price()));
      }
      assertThat(threads.submit(() -> passed.risk().cs01(0, 3)).get())
          .isEqualTo(own.risk().cs01(0, 3));
      threads.submit(passed::close).get();
      assertThatThrownBy(passed::price).hasMessageContaining("closed");
    }
  }

  @Test
  void callsAtOnceTakeTurnsEvenWithAClose() throws Exception {
    Pricer shared = open();
    double[] expected = Cases.losses(shared.price());
    CountDownLatch running = new CountDownLatch(60);
    Callable<String> work =
        () -> {
          try {
            while (true) {
              shared.updateCurve(7, DEAL.market().credits().get(7).curve().quotes());
              running.countDown();
              assertThat(Cases.losses(shared.price())).isEqualTo(expected);
            }
          } catch (IllegalStateException closed) {
            return closed.getMessage();
          }
        };
    try (ExecutorService threads = Executors.newFixedThreadPool(3)) {
      List<Future<String>> ends = Stream.generate(() -> threads.submit(work)).limit(3).toList();
      boolean ran = running.await(2, TimeUnit.MINUTES);
      shared.close();
      for (Future<String> end : ends) {
        assertThat(end.get()).contains("the pricer is closed");
      }
      assertThat(ran).isTrue();
    }
  }

  /**
   * The first pricer takes each tick with a price, so it keeps every table; the second works
   * everything out at the end.
   */
  @ParameterizedTest
  @CsvSource({"wide-40,NAP", "clustered-6,NAP_BETA", "market-225,CONVOLUTION", "index-125,EXACT"})
  void aPriceDoesNotDependOnTheTicksThatLedToIt(String name, Engine engine) {
    Deal deal = Cases.deal(name);
    List<Credit> credits = new ArrayList<>(deal.market().credits());
    SplittableRandom random = new SplittableRandom(17);
    try (Pricer ticked = Cases.pricer(deal, engine).build();
        Pricer atOnce = Cases.pricer(deal, engine).build()) {
      for (int tick = 0; tick < 24; tick++) {
        int at = 5 * tick;
        double draw = random.nextDouble();
        Credit was = credits.get(at);
        double[] quotes =
            Arrays.stream(was.curve().quotes()).map(quote -> quote * (0.5 + draw)).toArray();
        for (Pricer pricer : List.of(ticked, atOnce)) {
          switch (tick % 4) {
            case 0 -> pricer.updateCurve(at, quotes);
            case 1 -> pricer.updateBeta(at, 0.3 + 0.6 * draw);
            case 2 -> pricer.updateRecovery(at, 0.25);
            default -> pricer.updateDefault(at, 0.5);
          }
        }
        credits.set(
            at,
            switch (tick % 4) {
              case 0 -> was.withCurve(was.curve().withQuotes(quotes));
              case 1 -> was.withBeta(0.3 + 0.6 * draw);
              case 2 -> was.withRecovery(0.25);
              default -> was.withCurve(CreditCurve.defaulted()).withRecovery(0.5);
            });
        var _ = ticked.price();
      }
      assertThat(Cases.losses(ticked.price())).isEqualTo(Cases.losses(atOnce.price()));
      Market last =
          deal.market().toBuilder(credit -> credits.get(ticked.indexOf(credit.name()))).build();
      Result fresh = Cases.price(Pricer.builder(deal.trade(), last).engine(engine));
      for (int t = 0; t < fresh.trancheCount(); t++) {
        assertThat(ticked.price().parSpreadBp(t))
            .isCloseTo(fresh.parSpreadBp(t), withinPercentage(1e-7));
        assertThat(ticked.price().realisedLoss(t)).isCloseTo(fresh.realisedLoss(t), within(1e-9));
      }
    }
  }

  @Test
  void aDefaultedNameHasNoCurveAndNoRisk() {
    try (Pricer pricer = open();
        Pricer basket = Cases.pricer(PathRiskTest.basket(4), Engine.EXACT).build()) {
      assertThatThrownBy(() -> pricer.updateDefault(3, 40))
          .isInstanceOf(InvalidInputException.class);
      assertThat(pricer.risk().cs01(0, 3)).isNotZero();
      pricer.updateDefault(3, 0.1);
      assertThat(pricer.risk().cs01(0, 3)).isZero();
      assertThatThrownBy(() -> pricer.updateCurve(3, new double[] {0.01}))
          .hasMessageContaining("has defaulted");
      assertThatThrownBy(() -> basket.updateDefault(0, 0.4)).hasMessageContaining("basket");
    }
  }
}
