package dev.cdo2.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class StreamingPricerTest {
  private static final int NAMES = 12;

  private final List<Throwable> errors = new CopyOnWriteArrayList<>();
  private final AtomicLong ticks = new AtomicLong();
  private final AtomicLong prices = new AtomicLong();
  private volatile double spread;
  private volatile CountDownLatch gate = new CountDownLatch(0);

  private final PriceListener listener =
      new PriceListener() {
        @Override
        public void onPrice(Result result, int count, long oldestTickNanos) {
          while (gate.getCount() > 0) {
            Thread.onSpinWait();
          }
          spread = result.parSpreadBp(0);
          ticks.addAndGet(count);
          prices.incrementAndGet();
        }

        @Override
        public void onError(Throwable error) {
          errors.add(error);
        }
      };

  private static Pricer.Builder pricer(IntToDoubleFunction hazard, String pooled) {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.03));
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(2, 1))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(20)));
    for (int i = 0; i < NAMES; i++) {
      market.credit(
          Credit.of("N" + i, CreditCurve.ofHazard(hazard.applyAsDouble(i)), 0.4).withBeta(0.5));
      trade.notional("P", pooled + i, 1);
    }
    return Pricer.builder(trade.build(), market.build()).engine(Engine.NAP).backend(Backend.SCALAR);
  }

  private static double hazard(int name, int tick) {
    return 0.01 + 1e-3 * name + 1e-6 * tick;
  }

  @Test
  void noLastTickIsLostUnderBackPressureBadTicksAndShutdown() throws InterruptedException {
    int each = 2000;
    StreamingPricer stream =
        StreamingPricer.builder(pricer(_ -> 0.5, "N"), listener).capacityBytes(1024).start();
    gate = new CountDownLatch(1);
    List<Thread> producers =
        IntStream.range(0, 3)
            .mapToObj(
                p ->
                    Thread.ofPlatform()
                        .start(
                            () -> {
                              for (int tick = 0; tick <= each; tick++) {
                                for (int name = p; name < NAMES; name += 3) {
                                  while (!stream.offerCurve(
                                      name,
                                      new double[] {
                                        tick < each ? hazard(name, tick) : Double.NaN
                                      })) {
                                    gate.countDown();
                                    LockSupport.parkNanos(10_000);
                                  }
                                }
                              }
                            }))
            .toList();
    for (Thread producer : producers) {
      producer.join();
    }
    stream.close();
    stream.close();
    assertThat(stream.backPressuredOffers()).isPositive();
    assertThat(ticks.get()).isEqualTo((long) NAMES * each).isGreaterThan(prices.get());
    assertThat(errors)
        .hasSize(NAMES)
        .allMatch(error -> error.getMessage().matches("name \"N\\d+\": hazard is NaN.*"));
    try (Pricer fresh = pricer(name -> hazard(name, each - 1), "N").build()) {
      assertThat(spread).isCloseTo(fresh.price().parSpreadBp(0), withinPercentage(1e-9));
    }
    assertThatThrownBy(() -> stream.offerBeta(0, 0.5)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void everyKindOfTickArrives() {
    try (StreamingPricer stream =
        StreamingPricer.builder(pricer(_ -> 0.02, "N"), listener).start()) {
      assertThat(
              stream.offerBeta(1, 0.9)
                  && stream.offerRecovery(2, 0.1)
                  && stream.offerDefault(3, 0.3)
                  && stream.offerZeroRates(new double[] {0.1}))
          .isTrue();
    }
    try (Pricer direct = pricer(_ -> 0.02, "N").build()) {
      direct.updateBeta(1, 0.9);
      direct.updateRecovery(2, 0.1);
      direct.updateDefault(3, 0.3);
      direct.updateZeroRates(new double[] {0.1});
      assertThat(spread).isEqualTo(direct.price().parSpreadBp(0));
    }
  }

  @Test
  void aBadDealFailsTheStart() {
    assertThatThrownBy(() -> StreamingPricer.builder(pricer(_ -> 0.02, "X"), listener).start())
        .isInstanceOf(InvalidInputException.class);
  }

  @Test
  void anErrorFromTheListenerDoesNotEndTheStream() throws InterruptedException {
    CountDownLatch reported = new CountDownLatch(1);
    PriceListener failsOnce =
        new PriceListener() {
          @Override
          public void onPrice(Result result, int count, long oldestTickNanos) {
            if (ticks.addAndGet(count) == 1) {
              throw new AssertionError("the listener's own");
            }
          }

          @Override
          public void onError(Throwable error) {
            errors.add(error);
            reported.countDown();
          }
        };
    try (StreamingPricer stream =
        StreamingPricer.builder(pricer(_ -> 0.01, "N"), failsOnce).start()) {
      assertThat(stream.offerCurve(0, new double[] {0.02})).isTrue();
      reported.await();
      assertThat(stream.offerCurve(0, new double[] {0.03})).isTrue();
    }
    assertThat(ticks).hasValue(2);
    assertThat(errors).singleElement().isInstanceOf(AssertionError.class);
  }

  @Test
  void aStalePriceIsAnchoredAgainOnAnotherThread() throws InterruptedException {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.03));
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(3, 1))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(40)));
    for (int i = 0; i < 90; i++) {
      market.credit(Credit.of("N" + i, CreditCurve.ofHazard(0.03), 0.3 + 0.001 * i).withBeta(0.4));
      trade.notional("P" + i % 3, "N" + i, 1).notional("P" + (i + 1) % 3, "N" + i, 1);
    }
    IntStream.range(0, 3)
        .forEach(pool -> trade.child(Child.of("P" + pool, Strike.percent(3), Strike.percent(8))));
    record Seen(boolean stale, int ticks, double spread) {}
    BlockingQueue<Seen> seen = new LinkedBlockingQueue<>();
    PriceListener recording =
        new PriceListener() {
          @Override
          public void onPrice(Result result, int count, long oldestTickNanos) {
            seen.add(new Seen(result.isErrorBoundStale(), count, result.parSpreadBp(0)));
          }

          @Override
          public void onError(Throwable error) {
            errors.add(error);
          }
        };
    Pricer.Builder builder =
        Pricer.builder(trade.build(), market.build()).backend(Backend.SCALAR).tolerance(0.02);
    try (Pricer own = builder.build();
        StreamingPricer stream =
            StreamingPricer.builder(builder, recording).anchorWhenStale(true).start()) {
      assertThat(seen.take().stale).isFalse();
      assertThat(stream.offerDefault(0, 0.2)).isTrue();
      assertThat(seen.take().stale).isTrue();
      own.updateDefault(0, 0.2);
      assertThat(own.measureError()).isLessThan(0.02);
      assertThat(seen.take()).isEqualTo(new Seen(false, 0, own.price().parSpreadBp(0)));
      // Closing cuts the next simulation short.
      assertThat(stream.offerDefault(1, 0.2)).isTrue();
    }
    assertThat(errors).isEmpty();
  }
}
