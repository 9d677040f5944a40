package dev.cdo2.simd.special;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.names.ConditionalProbabilities;
import dev.cdo2.simd.names.NameColumns;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each function against 20-figure values from {@code tools/precision_tables.py}, by region. */
@Tag("width")
class SpecialFunctionsTest {
  private static double[][] table(String name) throws IOException {
    try (InputStream in = SpecialFunctionsTest.class.getResourceAsStream("/" + name + ".csv")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .skip(1)
          .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
          .toArray(double[][]::new);
    }
  }

  private static double[] apply(
      double[][] table, double sign, BiConsumer<MemorySegment, MemorySegment> function) {
    try (Columns columns = new Columns()) {
      MemorySegment out = columns.elements(table.length);
      function.accept(
          columns.copyOf(Arrays.stream(table).mapToDouble(row -> sign * row[0]).toArray()), out);
      return out.toArray(ValueLayout.JAVA_DOUBLE);
    }
  }

  private static void assertErrors(
      double[][] table,
      double[] actual,
      double from,
      double to,
      double floor,
      double most,
      double rms) {
    double[] errors =
        IntStream.range(0, table.length)
            .filter(i -> table[i][0] >= from && table[i][0] <= to)
            .mapToDouble(
                i -> Math.abs(actual[i] - table[i][1]) / Math.max(floor, Math.abs(table[i][1])))
            .toArray();
    assertThat(errors).hasSizeGreaterThan(30);
    assertThat(Arrays.stream(errors).max().orElseThrow())
        .as("largest on [%s, %s]", from, to)
        .isLessThan(most);
    assertThat(Math.sqrt(Arrays.stream(errors).map(e -> e * e).average().orElseThrow()))
        .as("RMS on [%s, %s]", from, to)
        .isLessThan(rms);
  }

  @Test
  void exponential() throws IOException {
    double[][] table = table("exp");
    assertErrors(
        table,
        apply(table, 1, (in, out) -> new Exponential(in, out).run(0, table.length)),
        -300,
        700,
        0,
        4.5e-16,
        1.5e-16);
  }

  @Test
  void logarithm() throws IOException {
    double[][] table = table("log");
    assertErrors(
        table,
        apply(table, 1, (in, out) -> new Logarithm(in, out).run(0, table.length)),
        0,
        1e300,
        0,
        9e-16,
        2e-16);
  }

  @Test
  void millsRatio() throws IOException {
    double[][] table = table("mills");
    double[] actual = apply(table, -1, (in, out) -> new MillsRatio(in, out).run(0, table.length));
    assertErrors(table, actual, 0, 9, 0, 3e-15, 1e-15);
    assertErrors(table, actual, 9, 40, 0, 4e-13, 1e-13);
  }

  @Test
  void defaultThresholds() throws IOException {
    double[][] table = table("threshold");
    assertErrors(
        table,
        apply(table, -1, (in, out) -> new DefaultThresholds(in, out).run(table.length)),
        0,
        100,
        1,
        1e-12,
        5e-13);
  }

  /** One name with threshold 0 and beta / residual 1 defaults with probability N(-x). */
  @Test
  void conditionalProbability() throws IOException {
    double[][] table = table("normal");
    Market market =
        Market.builder(DiscountCurve.flat(0))
            .credit(Credit.of("A", CreditCurve.ofHazard(Math.log(2)), 0).withBeta(Math.sqrt(0.5)))
            .build();
    Trade trade =
        Trade.builder(Schedule.ofYears(1, 1))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)))
            .build();
    ResolvedTrade payoff = ResolvedTrade.of(trade, market, new ArrayList<>());
    try (Columns columns = new Columns()) {
      NameColumns names =
          new NameColumns(
              columns,
              payoff,
              LiveMarket.of(payoff, Marks.of(trade, market), new LiveQuotes(market)).model);
      names.refresh();
      ConditionalProbabilities kernel = new ConditionalProbabilities(columns, names);
      double[] actual =
          Arrays.stream(table)
              .mapToDouble(
                  row -> {
                    kernel.place(0, -row[0], -row[0]);
                    kernel.run(0);
                    return Lanes.get(kernel.probability, 0);
                  })
              .toArray();
      assertErrors(table, actual, -5, 9, 0, 1e-10, 5e-11);
      assertErrors(table, actual, -14, -5, 0, 1e-8, 4e-9);
    }
  }
}
