package dev.cdo2.simd.names;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.simd.Twins;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Lanes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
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
