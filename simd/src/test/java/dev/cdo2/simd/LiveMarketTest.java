package dev.cdo2.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.cdo2.InvalidInputException;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A price depends on the quotes alone, whatever ticks led to them. */
class LiveMarketTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  static LongStream seeds() {
    return LongStream.range(-Long.getLong("krekelSeeds", 10), Long.getLong("seeds", 30));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void afterAnyTicksAPriceIsAFreshPricers(long seed) {
    RandomDesk desk = new RandomDesk(seed);
    try (LiveBook book = desk.book()) {
      for (int round = 0; round < 6; round++) {
        String ticks =
            round % 3 == 2 ? desk.tick(book) + " and " + desk.tick(book) : desk.tick(book);
        book.price();
        for (int trade = 0; trade < desk.trades.size(); trade++) {
          try (Pricer fresh =
              Pricer.builder(desk.trades.get(trade), round % 2 == 0 ? desk.market() : book.market())
                  .engine(desk.engines.get(trade))
                  .build()) {
            Result expected = fresh.price();
            for (int t = 0; t < expected.trancheCount(); t++) {
              assertThat(book.result(trade).parSpreadBp(t))
                  .as("%s: trade %d by %s, after %s", desk, trade, expected.engine(), ticks)
                  .isCloseTo(
                      expected.parSpreadBp(t), within(1e-6 * Math.abs(expected.parSpreadBp(t))));
            }
          }
        }
      }
    }
  }

  private static RandomDesk withTwoSkews() {
    return LongStream.range(0, 200)
        .mapToObj(RandomDesk::new)
        .filter(desk -> desk.indices == 2 && desk.trades.get(2).indices().size() == 2)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void onlyTheTradesThatATickTouchesArePricedAgain() {
    RandomDesk desk = withTwoSkews();
    try (LiveBook book = desk.book()) {
      assertThat(book.price()).isZero();
      book.updateCorrelations("I0", new double[] {0.3, 0.4, 0.5});
      assertThat(book.price()).isEqualTo(3);
      assertThat(book.wasRepriced(1)).isFalse();
      int inSecondIndex = desk.market().credits().size() - 1;
      book.updateRecovery(inSecondIndex, 0.3);
      book.price();
      assertThat(book.wasRepriced(0)).isFalse();
      assertThat(book.wasRepriced(1)).isTrue();
    }
  }

  @Test
  void aRefusedTickLeavesTheMarketAsItWas() {
    RandomDesk desk = withTwoSkews();
    int levels = desk.market().indices().getFirst().levels().size();
    try (LiveBook book = desk.book()) {
      double before = book.presentValue();
      Map<String, Runnable> bad =
          Map.of(
              "no index \"I7\"", () -> book.updateIndexLevels("I7", new double[levels]),
              "name one of I0, I1", () -> book.updateIndexLevels(new double[levels]),
              "check the level",
                  () ->
                      book.updateIndexLevels(
                          "I0", DoubleStream.generate(() -> 9000).limit(levels).toArray()),
              "5 values", () -> book.updateIndexLevels("I0", new double[5]),
              "each of the 3 base correlations", () -> book.updateCorrelations("I1", new double[2]),
              "1.5", () -> book.updateCorrelations("I1", new double[] {0.2, 0.3, 1.5}));
      bad.forEach(
          (message, tick) -> {
            assertThatThrownBy(tick::run)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
            book.price();
            assertThat(book.presentValue()).isEqualTo(before);
          });
    }
  }

  @Test
  void aWarmBookTakesEveryTickWithoutAllocating() {
    RandomDesk desk = withTwoSkews();
    Market market = desk.market();
    LiveBook.Builder builder = LiveBook.builder(market);
    IntStream.range(0, 3).forEach(i -> builder.trade("T" + i, desk.trades.get(i)));
    double[] levels =
        market.indices().getFirst().levels().stream().mapToDouble(IndexLevel::quote).toArray();
    double[] skew = {0.3, 0.4, 0.5};
    double[] quotes = market.credits().getFirst().curve().quotes();
    try (LiveBook book = builder.build()) {
      book.warmUp();
      Map<String, Runnable> ticks =
          Map.of(
              "levels", () -> book.updateIndexLevels("I0", scaled(levels)),
              "skew", () -> book.updateCorrelations("I1", scaled(skew)),
              "curve", () -> book.updateCurve(0, scaled(quotes)));
      ticks.forEach(
          (kind, tick) -> {
            tick.run();
            book.price();
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 8; i++) {
              tick.run();
              book.price();
            }
            assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).as(kind).isZero();
          });
    }
  }

  private static double[] scaled(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= 1.01;
    }
    return values;
  }
}
