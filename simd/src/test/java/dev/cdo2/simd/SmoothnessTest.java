package dev.cdo2.simd;

import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A step in a price would show in a second difference. {@code -Dseeds=N} takes more desks. */
class SmoothnessTest {
  private static final int STEPS = 40;

  private static boolean isMapped(long seed) {
    RandomDesk desk = new RandomDesk(seed);
    return desk.indices == 2 && desk.model == RandomDesk.Model.SKEW;
  }

  /** Half of them mark their trades on skews that are mapped from indices. */
  static LongStream seeds() {
    long count = Long.getLong("seeds", 4);
    return LongStream.concat(
        LongStream.iterate(-8, seed -> seed + 1).filter(SmoothnessTest::isMapped).limit(count),
        LongStream.iterate(0, seed -> seed + 1).filter(seed -> !isMapped(seed)).limit(count));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void walkingAnyQuote(long seed) {
    RandomDesk desk = new RandomDesk(seed);
    Market market = desk.market();
    SoftAssertions softly = new SoftAssertions();
    for (int trade = 0; trade < desk.trades.size(); trade++) {
      try (Pricer pricer =
          Pricer.builder(desk.trades.get(trade), market).engine(desk.engines.get(trade)).build()) {
        String label = desk + ", trade " + trade;
        walk(
            softly,
            label + ", a name",
            pricer,
            market.credits().get(3).curve().quotes(),
            quotes -> pricer.updateCurve(3, quotes));
        for (CreditIndex index : market.indices()) {
          walk(
              softly,
              label + ", levels of " + index.name(),
              pricer,
              index.levels().stream().mapToDouble(IndexLevel::quote).toArray(),
              levels -> pricer.updateIndexLevels(index.name(), levels));
          if (index.correlation().orElse(null) instanceof BaseCorrelation skew) {
            walkAPoint(
                softly,
                label,
                pricer,
                skew,
                seed,
                points -> pricer.updateCorrelations(index.name(), points));
          }
        }
        if (market.correlation() instanceof BaseCorrelation skew) {
          walkAPoint(softly, label, pricer, skew, seed, pricer::updateCorrelations);
        }
      }
    }
    softly.assertAll();
  }

  private static void walkAPoint(
      SoftAssertions softly,
      String label,
      Pricer pricer,
      BaseCorrelation skew,
      long seed,
      Consumer<double[]> tick) {
    double[] points =
        skew.points().stream().mapToDouble(BaseCorrelation.Point::correlation).toArray();
    int point = Math.floorMod(seed, points.length);
    walk(
        softly,
        label + ", point " + point,
        pricer,
        new double[] {points[point]},
        moved -> {
          points[point] = moved[0];
          tick.accept(points);
        });
  }

  private static void walk(
      SoftAssertions softly, String label, Pricer pricer, double[] start, Consumer<double[]> tick) {
    double[][] spreads = new double[STEPS][];
    for (int step = 0; step < STEPS; step++) {
      double factor = Math.pow(1.001, step);
      tick.accept(Arrays.stream(start).map(quote -> quote * factor).toArray());
      Result result = pricer.price();
      spreads[step] = new double[] {result.parSpreadBp(0), result.parSpreadBp(1)};
    }
    tick.accept(start);
    double worst = 0;
    for (int step = 1; step < STEPS - 1; step++) {
      for (int t = 0; t < 2; t++) {
        worst =
            Math.max(
                worst,
                Math.abs((spreads[step - 1][t] + spreads[step + 1][t]) / spreads[step][t] - 2));
      }
    }
    softly.assertThat(worst).as(label).isLessThan(2e-4);
  }
}
