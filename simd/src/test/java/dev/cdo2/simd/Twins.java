package dev.cdo2.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.reference.ReferenceBackend;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.Traceable;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/**
 * A made-up payoff and model of an awkward size, on which a vector kernel meets its scalar twin.
 * Names come in runs of alike ones, with unequal losses and some steep betas.
 */
public final class Twins {
  /** Names and children, on each side of a vector, a row and a batch. */
  public static final String SIZES = "dev.cdo2.simd.Twins#sizes";

  public static final EngineBackend VECTOR = new SimdBackend();
  public static final EngineBackend SCALAR = new ReferenceBackend();
  private static final double[][] PANELS = {{-4, -2}, {-2, 0}, {-1.25, -1}, {0, 2}};

  public final ResolvedTrade payoff;
  public final LiveMarket market;
  public final FactorModel model;

  /** With no children, a plain CDO. */
  public Twins(int names, int children) {
    this(names, children, false, 1);
  }

  /** Recoveries may be unrounded, and are stochastic above a floor that is less than 1. */
  public Twins(int names, int children, boolean unrounded, double floor) {
    SplittableRandom random = new SplittableRandom(31L * names + children);
    Market.Builder credits = Market.builder(DiscountCurve.flat(0.03)).stochasticRecovery(floor);
    Trade.Builder trade = Trade.builder(Schedule.ofYears(3, 1));
    Credit last = null;
    for (int i = 0; i < names; i++) {
      last =
          i % 5 > 2
              ? Credit.of("N" + i, last.curve(), last.recovery()).withBeta(last.loadings()[0])
              : Credit.of(
                      "N" + i,
                      CreditCurve.ofHazard(random.nextDouble(0.005, 0.06)),
                      unrounded ? random.nextDouble(0.2, 0.5) : 0.2 + 0.1 * random.nextInt(4))
                  .withBeta(i % 13 == 12 ? 0.93 : random.nextDouble(0.3, 0.7));
      credits.credit(last);
      for (int pool = 0; pool < Math.max(1, children); pool++) {
        trade.notional(
            "P" + pool,
            "N" + i,
            children == 0 || i == pool % names || random.nextBoolean() ? 1 + i % 2 : 0);
      }
    }
    for (int pool = 0; pool < children; pool++) {
      trade.child(
          Child.of("P" + pool, Strike.percent(2.1 + pool), Strike.percent(11.3 + 2 * pool)));
    }
    Stream.of(new double[] {0, 7.3}, new double[] {7.3, 31.7}, new double[] {31.7, 100})
        .forEach(
            strikes ->
                trade.tranche(Tranche.of(Strike.percent(strikes[0]), Strike.percent(strikes[1]))));
    payoff = ResolvedTrade.of(trade.build(), credits.build(), new ArrayList<>());
    market =
        LiveMarket.of(
            payoff, Marks.of(trade.build(), credits.build()), new LiveQuotes(credits.build()));
    model = market.model;
  }

  public static Stream<Arguments> sizes() {
    return Stream.of("1 1", "2 2", "7 3", "15 2", "16 5", "17 1", "63 4", "64 2", "65 9", "129 3")
        .map(size -> size.split(" "))
        .map(size -> Arguments.of(Integer.parseInt(size[0]), Integer.parseInt(size[1])));
  }

  /** Every name's default probability at a node, by the scalar formula. */
  public double[] probabilities(int date, double factor) {
    return IntStream.range(0, model.names)
        .mapToDouble(
            name ->
                model.conditionalProbability(
                    name, model.thresholds()[name * model.dates + date], factor))
        .toArray();
  }

  /** A method's losses on panels of each width, as shares of the tranches. */
  private double[] shares(ConditionalLoss method) {
    DoubleStream.Builder all = DoubleStream.builder();
    double[] out = new double[payoff.tranches * Panel.NODES];
    method.refresh();
    for (int p = 0; p < PANELS.length; p++) {
      method.evaluate(p % model.dates, PANELS[p][0], PANELS[p][1], out);
      IntStream.range(0, out.length).forEach(i -> all.add(out[i] / payoff.width[i / Panel.NODES]));
    }
    return all.build().toArray();
  }

  public void assertAgree(Function<EngineBackend, ConditionalLoss> method) {
    try (ConditionalLoss vector = method.apply(VECTOR);
        ConditionalLoss scalar = method.apply(SCALAR)) {
      assertThat(shares(vector)).containsExactly(shares(scalar), within(1e-7));
    }
  }

  /** The vector adjoint of the middle tranche against central differences of the scalar method. */
  public void assertAdjointAgrees(Function<EngineBackend, ConditionalLoss> method, double share) {
    int date = model.dates - 1;
    double[] weights =
        IntStream.range(0, Panel.NODES).mapToDouble(node -> 1 + 0.1 * node).toArray();
    Gradient gradient = new Gradient(model);
    try (ConditionalLoss vector = method.apply(VECTOR);
        ConditionalLoss scalar = method.apply(SCALAR)) {
      vector.refresh();
      Differentiable adjoint = (Differentiable) vector;
      assertThat(adjoint.differentiate(1)).isTrue();
      adjoint.addGradient(date, -2, 0, weights, gradient);
      adjoint.finishDate(date, gradient);
      double largest = Arrays.stream(gradient.beta).map(Math::abs).max().orElseThrow();
      for (int name = 0; name < model.names; name += 1 + model.names / 4) {
        double slope = 0;
        for (double bump : new double[] {-1e-5, 1e-5, 0}) {
          market.state.bumpBeta(name, bump);
          double[] out = new double[payoff.tranches * Panel.NODES];
          scalar.refresh();
          scalar.evaluate(date, -2, 0, out);
          slope +=
              Math.signum(bump)
                  / 2e-5
                  * IntStream.range(0, Panel.NODES)
                      .mapToDouble(i -> weights[i] * out[Panel.NODES + i])
                      .sum();
        }
        assertThat(gradient.beta[name])
            .as("name %d", name)
            .isCloseTo(slope, within(share * largest + 1e-9));
      }
    }
  }

  /** The intermediate values at one node. */
  public void assertStepsAgree(Function<EngineBackend, ConditionalLoss> method) {
    try (ConditionalLoss vector = method.apply(VECTOR);
        ConditionalLoss scalar = method.apply(SCALAR)) {
      vector.refresh();
      scalar.refresh();
      List<Step> expected = ((Traceable) scalar).trace(2, -2, 0, 11);
      List<Step> steps = ((Traceable) vector).trace(2, -2, 0, 11);
      for (int s = 0; s < expected.size(); s++) {
        assertThat(steps.get(s).values())
            .as(expected.get(s).name())
            .containsExactly(expected.get(s).values(), within(1e-7 * expected.get(s).scale()));
      }
    }
  }
}
