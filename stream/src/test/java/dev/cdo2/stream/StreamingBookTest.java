package dev.cdo2.stream;

import static org.assertj.core.api.Assertions.assertThat;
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
import java.util.concurrent.CopyOnWriteArrayList;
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
