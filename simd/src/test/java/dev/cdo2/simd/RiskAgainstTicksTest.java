package dev.cdo2.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import dev.cdo2.pricing.RiskReport;
import dev.cdo2.pricing.RiskReport.Figure;
import dev.cdo2.pricing.RiskReport.Measure;
import dev.cdo2.pricing.RiskScope;
import dev.cdo2.trade.Tranche;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each figure of a report, against the ticks that it stands for on a much finer pricer. */
class RiskAgainstTicksTest {
  static LongStream seeds() {
    return LongStream.range(-Long.getLong("krekelSeeds", 6), Long.getLong("seeds", 14));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void onARandomDesk(long seed) {
    RandomDesk desk = new RandomDesk(seed);
    int trade = Math.floorMod(seed, desk.trades.size());
    new Check(desk, trade, seed).run();
  }

  private static final class Check {
    private final Market market;
    private final Supplier<Pricer.Builder> builder;
    private final Supplier<Valuation> valuation;
    private final String label;
    private final int tranche;
    private final SplittableRandom random;
    private final SoftAssertions softly = new SoftAssertions();
    private RiskReport report;
    private Pricer fine;
    private Valuation unmoved;
    private Valuation shocked;

    Check(RandomDesk desk, int trade, long seed) {
      market = desk.market();
      builder =
          () ->
              Pricer.builder(desk.trades.get(trade), market)
                  .engine(desk.engines.get(trade))
                  .backend(Backend.SIMD);
      valuation =
          () ->
              new Valuation(
                  desk.trades.get(trade),
                  market,
                  Settings.DEFAULT
                      .withEngine(desk.engines.get(trade), Backend.SIMD)
                      .withTolerances(1e-6, 0.005));
      random = new SplittableRandom(seed);
      tranche = random.nextInt(2);
      label = desk + ", trade " + trade + " by " + desk.engines.get(trade) + ", tranche " + tranche;
    }

    void run() {
      try (Pricer pricer = builder.get().build();
          Pricer other = builder.get().integrationTolerance(1e-6).build();
          Valuation first = valuation.get();
          Valuation second = valuation.get()) {
        fine = other;
        unmoved = first;
        shocked = second;
        report =
            pricer
                .risk()
                .report(
                    tranche,
                    RiskScope.DEFAULT
                        .withEveryTenor()
                        .withMostRepricedNames(pricer.risk().hasAdjoints(tranche) ? 100 : 2));

        List<Figure> names =
            report.figures(Measure.CS01).stream().filter(figure -> figure.value() != 0).toList();
        List<String> chosen =
            Stream.of(0, random.nextInt(names.size()))
                .map(at -> names.get(at).subject())
                .distinct()
                .toList();
        chosen.forEach(this::checkSlopes);
        checkMarket();
        chosen.forEach(this::checkJumps);
      }
      softly.assertAll();
    }

    private double value(Pricer pricer) {
      Result result = pricer.price();
      return result.presentValue(tranche) + result.realisedLoss(tranche);
    }

    /** The tick is of a size, and one of 0 puts the market back. */
    private double slope(DoubleConsumer tick, double down, double up) {
      tick.accept(up);
      double high = value(fine);
      tick.accept(-down);
      double low = value(fine);
      tick.accept(0);
      return (high - low) / (up + down);
    }

    private void hold(String what, double value, double expected, double allowed) {
      softly
          .assertThat(value)
          .as("%s: %s", label, what)
          .isCloseTo(expected, within(Math.abs(allowed) + 1e-12));
    }

    private double size(Measure measure) {
      return report.figures(measure).stream().mapToDouble(figure -> Math.abs(figure.value())).sum();
    }

    private static double[] plus(double[] values, int at, double size) {
      return IntStream.range(0, values.length)
          .mapToDouble(k -> values[k] + (at < 0 || k == at ? size : 0))
          .toArray();
    }

    private void checkSlopes(String name) {
      int at = fine.indexOf(name);
      Credit credit = market.credits().get(at);
      double[] quotes = credit.curve().quotes();
      double cs01 = report.value(Measure.CS01, name);
      double step = 0.03 * quotes[0];
      hold(
          "remapped CS01",
          report.value(Measure.REMAPPED_CS01, name),
          slope(bp -> fine.updateCurve(at, plus(quotes, -1, bp)), step, step),
          0.005 * cs01);
      hold(
          "CS01",
          cs01,
          alone(at, step, (shock, bp) -> shock.spread(bp, Shock.EVERY_QUOTE)),
          0.005 * cs01);
      List<Figure> tenors = report.figures(Measure.CS01_BY_TENOR, name);
      IntStream.range(0, quotes.length)
          .forEach(
              k ->
                  hold(
                      "CS01 at " + k,
                      tenors.get(k).value(),
                      alone(at, step, (shock, bp) -> shock.spread(bp, k)),
                      0.005 * cs01));
      hold(
          "recovery",
          report.value(Measure.RECOVERY01, name),
          0.01 * alone(at, 0.003, (shock, size) -> shock.recovery = size),
          0.005 * size(Measure.RECOVERY01));
    }

    /**
     * The slope for a scenario on one name, which holds each index's basis, with any mapped skew
     * held too.
     */
    private double alone(int name, double step, ObjDoubleConsumer<Shock> move) {
      double sum = 0;
      for (double size : new double[] {step, -step}) {
        Shock shock = new Shock();
        move.accept(shock, size);
        shocked.quotes().scenario.shockAlone(name, shock, shock);
        shocked.holdCurvesOf(unmoved);
        Tranche terms = shocked.trade().tranches().get(tranche);
        sum +=
            shocked
                    .legs(tranche, shocked.losses().expected, new Legs())
                    .presentValue(terms.side(), terms.couponBp().orElseThrow())
                / size
                / 2;
        shocked.quotes().scenario.move(name, new Shock());
      }
      return sum;
    }

    private void checkJumps(String name) {
      int at = fine.indexOf(name);
      try (Pricer ticked = builder.get().build()) {
        double before = value(ticked);
        ticked.updateDefault(at, market.credits().get(at).recovery());
        double jump = value(ticked) - before;
        double scale =
            Math.max(Math.abs(jump), size(Measure.JUMP_TO_DEFAULT) / market.credits().size());
        hold("jump", report.value(Measure.JUMP_TO_DEFAULT, name), jump, 0.01 * scale);
        ticked.updateRecovery(at, 0);
        hold(
            "jump at zero",
            report.value(Measure.JUMP_TO_ZERO_RECOVERY, name),
            value(ticked) - before,
            0.01 * Math.max(scale, Math.abs(value(ticked) - before)));
      }
    }

    private void checkMarket() {
      double[] rates = market.discount().zeroRates();
      hold(
          "every rate",
          report.value(Measure.RATE01),
          slope(bp -> fine.updateZeroRates(plus(rates, -1, 1e-4 * bp)), 10, 10),
          0.005 * size(Measure.RATE01_BY_PILLAR));
      IntStream.range(0, rates.length)
          .forEach(
              k ->
                  hold(
                      "rate " + k,
                      report.figures(Measure.RATE01_BY_PILLAR).get(k).value(),
                      slope(bp -> fine.updateZeroRates(plus(rates, k, 1e-4 * bp)), 10, 10),
                      0.005 * size(Measure.RATE01_BY_PILLAR)));
      for (CreditIndex index :
          Stream.concat(market.index().stream(), market.indices().stream()).toList()) {
        double[] levels = index.levels().stream().mapToDouble(IndexLevel::quote).toArray();
        List<Figure> byLevel = report.figures(Measure.INDEX_DV01, index.name());
        IntStream.range(0, levels.length)
            .forEach(
                k ->
                    hold(
                        "level " + k,
                        byLevel.isEmpty() ? 0 : byLevel.get(k).value(),
                        slope(
                            bp -> fine.updateIndexLevels(index.name(), plus(levels, k, bp)),
                            0.5,
                            0.5),
                        0.005 * size(Measure.INDEX_DV01)));
        index
            .correlation()
            .ifPresent(
                model ->
                    checkPoints(
                        model,
                        index.name(),
                        values -> fine.updateCorrelations(index.name(), values)));
      }
      checkPoints(market.correlation(), "", fine::updateCorrelations);
    }

    private void checkPoints(Correlation model, String index, Consumer<double[]> tick) {
      List<Figure> points = report.figures(Measure.BASE_CORRELATION01, index);
      if (model instanceof BaseCorrelation skew) {
        double[] values =
            skew.points().stream().mapToDouble(BaseCorrelation.Point::correlation).toArray();
        IntStream.range(0, values.length)
            .forEach(
                p ->
                    hold(
                        "point " + p,
                        points.isEmpty() ? 0 : points.get(p).value(),
                        slope(size -> tick.accept(plus(values, p, 0.01 * size)), 0, 1),
                        0.005 * size(Measure.BASE_CORRELATION01)));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "CONVOLUTION"})
  void slopesUnderASkewAllocateNothing(Engine engine) {
    RandomDesk desk =
        LongStream.range(0, 200)
            .mapToObj(RandomDesk::new)
            .filter(each -> each.toString().startsWith("0 indices, SKEW, floor 0"))
            .findFirst()
            .orElseThrow();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Pricer pricer =
        Pricer.builder(desk.trades.get(desk.engines.indexOf(engine)), desk.market())
            .engine(engine)
            .build()) {
      Risk risk = pricer.risk();
      double[] quotes = desk.market().credits().getFirst().curve().quotes();
      long bytes = 1;
      for (long end = System.nanoTime() + 120_000_000_000L;
          bytes > 0 && System.nanoTime() < end; ) {
        long before = threads.getCurrentThreadAllocatedBytes();
        quotes[2] += 1e-6;
        pricer.updateCurve(0, quotes);
        double sum =
            risk.cs01AtQuote(1, 0, 2)
                + risk.recovery01(1, 0)
                + risk.beta01(1, 0)
                + risk.spreadDv01(1);
        bytes = threads.getCurrentThreadAllocatedBytes() - before;
        assertThat(sum).isNotZero();
      }
      assertThat(bytes).isZero();
    }
  }
}
