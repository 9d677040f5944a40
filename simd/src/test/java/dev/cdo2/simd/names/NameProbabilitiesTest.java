package dev.cdo2.simd.names;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.simd.Twins;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("width")
class NameProbabilitiesTest {
  /** Under one correlation, on nodes far into both tails. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05, 0.3, 0.7, 0.94})
  void binsMeetTheScalarFormula(double correlation) {
    Twins twins = new Twins(700, 3);
    FactorModel model = twins.model.flat(twins.model.state, correlation);
    try (Columns columns = new Columns()) {
      NameProbabilities vector = new NameProbabilities(columns, twins.payoff, model);
      double[] nodes = IntStream.range(0, Panel.NODES).mapToDouble(i -> 1.1 * i - 9).toArray();
      vector.refresh();
      vector.evaluate(1, nodes);
      assertThat(vector.binned.run(1)).isTrue();
      for (int name = 0; name < model.names; name++) {
        for (int node = 0; node < Panel.NODES; node++) {
          double expected =
              model.conditionalProbability(
                  name, model.thresholds()[name * model.dates + 1], nodes[node]);
          assertThat(Lanes.get(vector.rows, vector.rowAt[name] + node))
              .isBetween(0.0, 1.0)
              .isCloseTo(expected, within(Math.min(1e-10, 2e-9 * expected + 1e-15)));
        }
      }
    }
  }

  /** Thresholds come from a table, and the tails from a polynomial. Their mean is the curve's. */
  @ParameterizedTest
  @CsvSource({"4,4", "2.5,30", "Infinity,3", "7,Infinity"})
  void studentLawsKeepEachNamesProbability(double factor, double own) {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0))
            .correlation(new Correlation.Flat(0.3))
            .tails(new Tails(factor, own));
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(1, 1))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(5)));
    double[] hazards = DoubleStream.iterate(1e-4, hazard -> 1.3 * hazard).limit(40).toArray();
    for (int i = 0; i < hazards.length; i++) {
      market.credit(Credit.of("N" + i, CreditCurve.ofHazard(hazards[i]), 0.4));
      trade.notional("P", "N" + i, 1);
    }
    ResolvedTrade payoff = ResolvedTrade.of(trade.build(), market.build(), new ArrayList<>());
    FactorModel model = new LiveMarket(payoff, trade.build().schedule(), market.build()).model;
    double[] means = new double[hazards.length];
    try (Columns columns = new Columns()) {
      NameProbabilities vector = new NameProbabilities(columns, payoff, model);
      vector.refresh();
      for (int first = -400; first < 400; first += Panel.NODES) {
        double[] nodes =
            IntStream.range(first, first + Panel.NODES).mapToDouble(i -> 0.02 * i).toArray();
        vector.evaluate(0, nodes);
        for (int i = 0; i < means.length * Panel.NODES; i++) {
          int node = i % Panel.NODES;
          means[i / Panel.NODES] +=
              0.02
                  * Normal.density(nodes[node])
                  * Lanes.get(vector.rows, vector.rowAt[i / Panel.NODES] + node);
        }
      }
    }
    Arrays.sort(means);
    for (int i = 0; i < means.length; i++) {
      assertThat(means[i]).isCloseTo(-Math.expm1(-hazards[i]), withinPercentage(5e-4));
    }
  }

  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  void meetTheScalarFormula(int names, int children) {
    Twins twins = new Twins(names, children);
    try (Columns columns = new Columns()) {
      NameProbabilities vector = new NameProbabilities(columns, twins.payoff, twins.model);
      vector.refresh();
      vector.evaluate(1, -4, -2);
      for (int node = 0; node < Panel.NODES; node++) {
        int lane = node;
        assertThat(
                Arrays.stream(vector.rowAt)
                    .mapToDouble(at -> Lanes.get(vector.rows, at + lane))
                    .toArray())
            .containsExactly(twins.probabilities(1, Panel.node(node, -4, -2)), within(1e-10));
      }
    }
  }
}
