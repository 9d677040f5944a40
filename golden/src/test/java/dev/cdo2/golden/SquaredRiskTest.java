package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Tranche;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The risk of CDO-squareds and large bespokes, against the ticks that it stands for. */
class SquaredRiskTest {
  private static Pricer pricer(Deal deal) {
    return Cases.pricer(deal, deal.trade().children().isEmpty() ? Engine.AUTO : Engine.CONVOLUTION)
        .build();
  }

  /** In these files a point of the mapped curve is just passing a child's strike. */
  @Test
  void levelsAHundredthOfABasisPointApartGiveOnePrice() {
    Deal moved = Deal.read(Cases.FOLDER.resolve("faults/squared-jump/moved.json"));
    try (Pricer first = pricer(Cases.deal("faults/squared-jump"));
        Pricer second = pricer(moved)) {
      assertThat(second.price().parSpreadBp(0))
          .isCloseTo(first.price().parSpreadBp(0), withinPercentage(0.03));
    }
  }

  /** At the first market's par spread, with what has been lost. */
  private static double value(Pricer pricer, Deal deal, int t, double parBp) {
    Result result = pricer.price();
    Tranche terms = deal.trade().tranches().get(t);
    return (terms.side() == Side.BUY ? 1 : -1)
        * (result.protectionLeg(t)
            + result.realisedLoss(t)
            - 1e-4 * terms.couponBp().orElse(parBp) * result.riskyAnnuity(t));
  }

  @ParameterizedTest
  @ValueSource(strings = {"desk-squared-mapped", "desk-squared-krekel", "faults/squared-jump"})
  void slopesPassBackThroughTheMappingAndTheBasis(String name) {
    Deal deal = Cases.deal(name);
    CreditIndex index = deal.market().indices().getFirst();
    double[] levels = index.levels().stream().mapToDouble(IndexLevel::quote).toArray();
    double[] points =
        ((BaseCorrelation) index.correlation().orElseThrow())
            .points().stream().mapToDouble(BaseCorrelation.Point::correlation).toArray();
    try (Pricer pricer = pricer(deal);
        Pricer ticked = pricer(deal)) {
      double par = pricer.price().parSpreadBp(0);
      DoubleSupplier value = () -> value(ticked, deal, 0, par);
      Risk risk = pricer.risk();
      assertThat(risk.indexDv01(0, index.name(), 0))
          .isCloseTo(
              slope(levels, 0, 0.1, moved -> ticked.updateIndexLevels(index.name(), moved), value),
              withinPercentage(1));
      double[] byPoint =
          IntStream.range(0, points.length)
              .mapToDouble(
                  p ->
                      0.01
                          * slope(
                              points,
                              p,
                              0.002,
                              moved -> ticked.updateCorrelations(index.name(), moved),
                              value))
              .toArray();
      assertThat(
              IntStream.range(0, points.length)
                  .mapToDouble(p -> risk.baseCorrelationSlope(0, p))
                  .toArray())
          .containsExactly(byPoint, within(0.01 * Arrays.stream(byPoint).map(Math::abs).sum()));
      for (int credit : new int[] {3, 10, 140}) {
        double[] quotes = deal.market().credits().get(credit).curve().quotes();
        int quote = Math.min(5, quotes.length - 1);
        assertThat(risk.remappedCs01AtQuote(0, credit, quote))
            .isCloseTo(
                slope(
                    quotes,
                    quote,
                    0.01 * quotes[0],
                    moved -> ticked.updateCurve(credit, moved),
                    value),
                within(
                    0.01 * (Math.abs(risk.cs01(0, credit)) + Math.abs(risk.remappedCs01(0, credit)))
                        + 1e-12));
      }
    }
  }

  private static double slope(
      double[] values, int at, double step, Consumer<double[]> tick, DoubleSupplier value) {
    double slope = 0;
    for (int way : new int[] {1, -1, 0}) {
      double[] moved = values.clone();
      moved[at] += way * step;
      tick.accept(moved);
      slope += way * value.getAsDouble() / (2 * step);
    }
    return slope;
  }

  @Test
  void everySlopeOfAMappedSquareAllocatesNothing() {
    Deal deal = Cases.deal("desk-squared-mapped");
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] quotes = deal.market().credits().get(3).curve().quotes();
    try (Pricer pricer = pricer(deal)) {
      Risk risk = pricer.risk();
      long bytes = 1;
      for (long end = System.nanoTime() + 120_000_000_000L;
          bytes > 0 && System.nanoTime() < end; ) {
        long before = threads.getCurrentThreadAllocatedBytes();
        quotes[2] += 1e-3;
        pricer.updateCurve(3, quotes);
        double sum =
            risk.remappedCs01(1, 3) + risk.indexDv01(1, "IG", 0) + risk.baseCorrelationSlope(1, 0);
        bytes = threads.getCurrentThreadAllocatedBytes() - before;
        assertThat(sum).isNotZero();
      }
      assertThat(bytes).isZero();
    }
  }

  /** The first takes them from the joint recursion, and the second fits them to a few ticks. */
  @ParameterizedTest
  @ValueSource(strings = {"faults/square-risk-slow", "faults/bespoke-risk-quadratic"})
  void jumpsAreTicks(String name) {
    Deal deal = Cases.deal(name);
    Pricer.Builder builder = Cases.pricer(deal, Engine.AUTO);
    try (Pricer pricer = builder.build()) {
      double par = pricer.price().parSpreadBp(0);
      double before = value(pricer, deal, 0, par);
      assertThat(pricer.risk().hasAdjoints(0)).isTrue();
      for (int credit :
          new SplittableRandom(1).ints(4, 0, deal.market().credits().size()).toArray()) {
        try (Pricer ticked = builder.build()) {
          ticked.updateDefault(credit, deal.market().credits().get(credit).recovery());
          assertThat(pricer.risk().jumpToDefault(0, credit))
              .isCloseTo(value(ticked, deal, 0, par) - before, withinPercentage(1));
        }
      }
    }
  }
}
