package dev.cdo2.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.time.LocalDate;
import java.time.Period;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class StreamingBookTest {
  private static LiveBook.Builder book(double level, double correlation) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03)).valuationDate(LocalDate.of(2027, 1, 15));
    CreditIndex.Builder index =
        CreditIndex.builder("IG")
            .levels(List.of(IndexLevel.ofParSpread(LocalDate.of(2031, 12, 20), level)))
            .correlation(new Correlation.Flat(correlation));
    for (int i = 0; i < 12; i++) {
      market.credit(
          Credit.of(
              "N" + i,
              CreditCurve.ofParSpreads(List.of(Period.ofYears(5)), new double[] {60 + 10 * i}),
              0.4));
      index.constituent("N" + i, 1);
    }
    Trade trade =
        Trade.builder(Schedule.ofYears(2, 1))
            .index("IG")
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(20)).withCouponBp(100))
            .build();
    return LiveBook.builder(market.indices(List.of(index.build())).build())
        .trade("equity", trade, pricer -> pricer.backend(Backend.SCALAR));
  }

  /** Keeps the latest of everything. */
  private static final class Latest implements BookListener {
    final Map<String, Double> prices = new ConcurrentHashMap<>();
    final Map<String, Double> rebased = new ConcurrentHashMap<>();
    final BlockingQueue<double[]> estimates = new LinkedBlockingQueue<>();
    final List<Throwable> errors = new CopyOnWriteArrayList<>();

    @Override
    public void onPrices(LiveBook book, int ticks, long oldestTickNanos) {
      IntStream.range(0, book.ids().size())
          .forEach(i -> prices.put(book.ids().get(i), book.result(i).presentValue(0)));
    }

    @Override
    public void onEstimate(Estimate estimate, long tick, long tickNanos) {
      if (estimate.id().equals("equity")) {
        estimates.add(
            new double[] {
              estimate.presentValue(0), estimate.errorBound(0), estimate.isQuotable(0) ? 1 : 0
            });
      }
    }

    @Override
    public void onRebased(Estimate estimate) {
      rebased.put(estimate.id(), estimate.isQuotable(0) ? estimate.presentValue(0) : Double.NaN);
    }

    @Override
    public void onError(Throwable error) {
      errors.add(error);
    }
  }

  private static Trade tranche(double attach) {
    return Trade.builder(Schedule.toMaturity(LocalDate.of(2029, 12, 20)).build())
        .index("IG")
        .tranche(Tranche.of(Strike.percent(attach), Strike.percent(30)).withCouponBp(100))
        .build();
  }

  private static LiveBook.Builder twoTrades(Market market) {
    return LiveBook.builder(market).trade("equity", tranche(0)).trade("senior", tranche(12));
  }

  @Test
  void estimatesTradesAndDatesOnTwoThreadsEndAtAFreshBooksValues() throws InterruptedException {
    Market start;
    try (LiveBook first = book(100, 0.3).build()) {
      start = first.market();
    }
    Latest latest = new Latest();
    StreamingBook stream =
        StreamingBook.builder(twoTrades(start), latest).threads(2).estimates(0.005).start();
    try (stream;
        LiveBook same = twoTrades(start).build()) {
      assertThat(stream.offerIndexLevels(new double[] {101})).isTrue();
      same.updateIndexLevels(new double[] {101});
      same.price();
      double[] estimate = latest.estimates.take();
      assertThat(estimate[0])
          .isCloseTo(
              same.result(0).presentValue(0),
              within(Math.min(estimate[1], 5e-4 * same.result(0).protectionLeg(0))));
      assertThat(estimate[2]).isOne();

      assertThat(stream.offerDefault(3, 0.2)).isTrue();
      assertThat(latest.estimates.take()).endsWith(Double.POSITIVE_INFINITY, 0);
      assertThat(stream.offerCurve(0, new double[] {1, 2})).isTrue();
      stream.add("middle", tranche(7));
      assertThatThrownBy(() -> stream.add("senior", tranche(7)))
          .hasMessageContaining("already has");
      assertThatThrownBy(() -> stream.remove("junior")).hasMessageContaining("no trade");
      assertThatThrownBy(() -> stream.updateValuationDate(LocalDate.of(2027, 1, 14)))
          .hasMessageContaining("is before");
      stream.remove("senior");
      stream.updateValuationDate(LocalDate.of(2027, 2, 1));
      assertThat(stream.offerIndexLevels(new double[] {97})).isTrue();
      same.updateDefault(3, 0.2);
      same.updateIndexLevels(new double[] {97});
      start =
          same.market().toBuilder(credit -> credit).valuationDate(LocalDate.of(2027, 2, 1)).build();
    }
    try (LiveBook fresh =
        LiveBook.builder(start).trade("equity", tranche(0)).trade("middle", tranche(7)).build()) {
      for (int i = 0; i < 2; i++) {
        assertThat(latest.prices.get(fresh.ids().get(i)))
            .isCloseTo(fresh.result(i).presentValue(0), withinPercentage(1e-4))
            .isEqualTo(latest.rebased.get(fresh.ids().get(i)));
      }
    }
    assertThat(latest.rebased.get("senior")).isNaN();
    assertThat(latest.errors).hasSize(1);
    assertThat(List.of(stream.counters().ticks(), stream.counters().refusedTicks()))
        .containsExactly(3L, 1L);
  }

  @Test
  void aFlightRecordingHasEachPriceAndRefusal() throws InterruptedException {
    BlockingQueue<RecordedEvent> events = new LinkedBlockingQueue<>();
    try (RecordingStream recording = new RecordingStream()) {
      recording.onEvent(
          event -> {
            if (event.getEventType().getName().startsWith("dev.cdo2.")) {
              events.add(event);
            }
          });
      recording.setReuse(false);
      recording.startAsync();
      try (StreamingBook stream = StreamingBook.builder(book(100, 0.3), new Latest()).start()) {
        assertThat(stream.offerRecovery(0, 7)).isTrue();
        assertThat(stream.offerRecovery(0, 0.3)).isTrue();
      }
      assertThat(events.take().getString("reason")).contains("N0");
      RecordedEvent price = events.take();
      assertThat(price.getInt("ticks")).isOne();
      assertThat(price.getDuration("tickToPrice")).isPositive();
    }
  }

  @Test
  void ticksOfAnIndexReachItsTradesAndABadOneIsReported() {
    List<Double> values = new CopyOnWriteArrayList<>();
    List<Throwable> errors = new CopyOnWriteArrayList<>();
    BookListener listener =
        new BookListener() {
          @Override
          public void onPrices(LiveBook book, int ticks, long oldestTickNanos) {
            values.add(book.presentValue());
          }

          @Override
          public void onError(Throwable error) {
            errors.add(error);
          }
        };
    try (StreamingBook stream = StreamingBook.builder(book(100, 0.3), listener).start()) {
      assertThat(stream.offerIndexLevels("IG", new double[] {130})).isTrue();
      assertThat(stream.offerIndexLevels("HY", new double[] {400})).isTrue();
      assertThat(stream.offerCorrelations(new double[] {0.5})).isTrue();
    }
    try (LiveBook fresh = book(130, 0.5).build()) {
      assertThat(values.getLast()).isCloseTo(fresh.presentValue(), withinPercentage(1e-6));
    }
    assertThat(errors).singleElement().asString().contains("no index \"HY\"");
  }
}
