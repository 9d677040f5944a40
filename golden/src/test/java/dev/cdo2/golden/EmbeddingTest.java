package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import dev.cdo2.Engine;
import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a program that keeps a pricer open relies on. */
class EmbeddingTest {
  private static final Deal MARKET_225 = Cases.deal("market-225");

  private static Pricer open() {
    return Cases.pricer(MARKET_225, Engine.NAP).build();
  }

  @Property(seed = "1", tries = 60)
  void afterAnyTicksThePriceIsAFreshPricers(@ForAll long seed) {
    RandomDeal deal = new RandomDeal(seed, false);
    SplittableRandom random = new SplittableRandom(seed);
    List<Credit> credits = new ArrayList<>(deal.credits);
    try (Pricer pricer =
        Cases.pricer(deal.deal(), Engine.NAP_BETA).integrationTolerance(1e-7).build()) {
      Result result = pricer.price();
      for (int tick = 0; tick < 20; tick++) {
        int name = random.nextInt(credits.size());
        Credit old = credits.get(name);
        double scale = random.nextDouble();
        double[] quotes = Arrays.stream(old.curve().quotes()).map(quote -> quote * scale).toArray();
        CreditCurve curve =
            quotes.length == 1
                ? CreditCurve.ofHazard(quotes[0])
                : CreditCurve.ofDefaultProbabilities(old.curve().times(), quotes);
        Credit now =
            Credit.of(old.name(), curve, random.nextDouble())
                .withBeta(random.nextDouble(-0.9, 0.9));
        credits.set(name, now);
        pricer.updateCurve(name, quotes);
        pricer.updateRecovery(name, now.recovery());
        pricer.updateBeta(name, now.loadings()[0]);
        pricer.price(result);
      }
      Result fresh =
          Cases.price(
              Pricer.builder(deal.trade(), deal.market(credits))
                  .engine(Engine.NAP_BETA)
                  .integrationTolerance(1e-7));
      assertThat(Cases.losses(result))
          .containsExactly(
              Cases.losses(fresh), within(1e-7 * fresh.detach(fresh.trancheCount() - 1)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"market-225", "wide-40", "kreinin-1340"})
  void theSameInputsGiveTheSameBitsWhateverCameBefore(String name) {
    Deal deal = Cases.deal(name);
    try (Pricer pricer = Cases.pricer(deal, Engine.NAP_BETA).build()) {
      Result result = pricer.price();
      double[] first = Cases.losses(result);
      MarketMoves moves = MarketMoves.of(deal.market(), true);
      for (int credit = 0; credit < moves.names(); credit++) {
        pricer.updateCurve(credit, moves.quotes(credit));
      }
      assertThat(Cases.losses(pricer.price(result))).isNotEqualTo(first);
      for (int credit = 0; credit < moves.names(); credit++) {
        pricer.updateCurve(credit, deal.market().credits().get(credit).curve().quotes());
        if (credit % 20 == 0) {
          pricer.price(result);
        }
      }
      assertThat(Cases.losses(pricer.price(result))).isEqualTo(first);
    }
  }

  @Test
  void newRatesGiveAFreshPricersSpreads() {
    Market.Builder market = Market.builder(DiscountCurve.flat(-0.01));
    MARKET_225.market().credits().forEach(market::credit);
    try (Pricer pricer = open()) {
      pricer.price();
      pricer.updateZeroRates(new double[] {-0.01});
      assertThat(Cases.spreads(pricer.price()))
          .isEqualTo(
              Cases.spreads(
                  Cases.price(
                      Pricer.builder(MARKET_225.trade(), market.build()).engine(Engine.NAP))));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"market-225", "dense-1400", "kreinin-1340", "wide-40"})
  void deltasFromSmallAndLargeBumpsAgree(String name) {
    Deal deal = Cases.deal(name);
    try (Pricer pricer = Cases.pricer(deal, Engine.NAP).build()) {
      for (int credit = 0; credit < deal.market().credits().size(); credit += 37) {
        CreditCurve curve = deal.market().credits().get(credit).curve();
        double[] small = delta(pricer, credit, curve, 1e-6);
        double[] large = delta(pricer, credit, curve, 1e-4);
        pricer.updateCurve(credit, curve.quotes());
        for (int t = 0; t < small.length; t++) {
          assertThat(small[t]).isCloseTo(large[t], withinPercentage(1));
        }
      }
    }
  }

  /** Central, because 1 bp is a tenth of some hazards, and one side alone would show convexity. */
  private static double[] delta(Pricer pricer, int credit, CreditCurve curve, double bump) {
    double[] up = bumped(pricer, credit, curve, bump);
    double[] down = bumped(pricer, credit, curve, -bump);
    return IntStream.range(0, up.length).mapToDouble(t -> (up[t] - down[t]) / (2 * bump)).toArray();
  }

  private static double[] bumped(Pricer pricer, int credit, CreditCurve curve, double hazard) {
    double[] quotes = curve.quotes();
    double[] times = curve.times();
    Arrays.setAll(
        quotes,
        i ->
            times.length == 0
                ? quotes[i] + hazard
                : 1 - (1 - quotes[i]) * Math.exp(-hazard * times[i]));
    pricer.updateCurve(credit, quotes);
    return Cases.spreads(pricer.price());
  }

  @Test
  void aWarmPricerAllocatesNothingAndGivesTheColdBits() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Deal deal = Cases.deal("dense-1400");
    try (Pricer pricer = Cases.pricer(deal, Engine.NAP_BETA).build()) {
      Result result = pricer.price();
      double[] cold = Cases.losses(result);
      pricer.warmUp();
      assertThat(Cases.losses(pricer.price(result))).isEqualTo(cold);
      MarketMoves moves = MarketMoves.of(deal.market(), true);
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int credit = 0; credit < 100; credit++) {
        pricer.updateCurve(credit, moves.quotes(credit));
        pricer.price(result);
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isZero();
    }
  }

  @Test
  void pricersOnSeparateThreadsDoNotInterfere() throws Exception {
    Callable<double[]> work =
        () -> {
          try (Pricer pricer = open()) {
            MarketMoves moves = MarketMoves.of(MARKET_225.market(), true);
            return IntStream.range(0, 100)
                .mapToDouble(
                    credit -> {
                      pricer.updateCurve(credit, moves.quotes(credit));
                      return pricer.price().parSpreadBp(0);
                    })
                .toArray();
          }
        };
    double[] alone = work.call();
    try (ExecutorService pool = Executors.newFixedThreadPool(4)) {
      for (Future<double[]> each : pool.invokeAll(Collections.nCopies(4, work))) {
        assertThat(each.get()).isEqualTo(alone);
      }
    }
  }
}
