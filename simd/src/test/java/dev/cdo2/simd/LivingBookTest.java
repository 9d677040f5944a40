package dev.cdo2.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.InvalidInputException;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trades come and go and days pass, among ticks of every kind. */
class LivingBookTest {
  private static LiveBook fresh(RandomDesk desk, LiveBook book) {
    LiveBook.Builder builder = LiveBook.builder(book.market());
    for (String id : book.ids()) {
      int trade = Integer.parseInt(id.substring(1));
      builder.trade(id, desk.trades.get(trade), pricer -> pricer.engine(desk.engines.get(trade)));
    }
    return builder.build();
  }

  private static void assertSamePrices(LiveBook book, LiveBook other) {
    for (int trade = 0; trade < book.ids().size(); trade++) {
      for (int t = 0; t < 2; t++) {
        assertThat(book.result(trade).presentValue(t))
            .isCloseTo(
                other.result(trade).presentValue(t), within(1e-6 * book.result(trade).notional(t)));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 5, 9, 21})
  void afterAnyChangeTheBookIsAFreshOne(long seed) {
    RandomDesk desk = new RandomDesk(seed);
    try (LiveBook book = desk.book()) {
      for (int round = 0; round < 4; round++) {
        int trade = round % desk.trades.size();
        book.remove("T" + trade);
        desk.tick(book);
        desk.tick(book);
        book.price();
        book.add(
            "T" + trade, desk.trades.get(trade), pricer -> pricer.engine(desk.engines.get(trade)));
        assertThat(book.price()).as("trades that the new one touched").isZero();
        if (round % 2 == 1) {
          book.updateValuationDate(book.market().valuationDate().orElseThrow().plusDays(9));
        }
        try (LiveBook fresh = fresh(desk, book);
            LiveBook snapshot = book.snapshot()) {
          assertSamePrices(book, fresh);
          desk.tick(book);
          snapshot.price();
          assertSamePrices(snapshot, fresh);
        }
      }
    }
  }

  @Test
  void aRefusedChangeLeavesTheBookAsItWas() {
    RandomDesk desk = new RandomDesk(2);
    Trade stranger =
        Trade.builder(Schedule.ofYears(3, 4))
            .notional("P", "nobody", 1)
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(9)))
            .build();
    try (LiveBook book = desk.book()) {
      double value = book.presentValue();
      List<String> ids = book.ids();
      assertThatThrownBy(() -> book.add("T0", desk.trades.getFirst()))
          .hasMessageContaining("already has a trade \"T0\"");
      assertThatThrownBy(() -> book.add("new", stranger))
          .hasMessageContainingAll("trade \"new\"", "nobody");
      assertThatThrownBy(() -> book.remove("T9")).hasMessageContaining("no trade \"T9\"");
      assertThatThrownBy(() -> book.updateValuationDate(LocalDate.of(2027, 1, 1)))
          .hasMessageContaining("is before");
      assertThatThrownBy(() -> book.updateValuationDate(LocalDate.of(2040, 1, 1)))
          .isInstanceOf(InvalidInputException.class);
      assertThat(book.price()).isZero();
      assertThat(book.ids()).isEqualTo(ids);
      assertThat(book.presentValue()).isEqualTo(value);
      ids.forEach(book::remove);
      assertThat(book.presentValue()).isZero();
    }
  }
}
