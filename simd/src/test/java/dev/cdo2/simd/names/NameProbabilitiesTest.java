package dev.cdo2.simd.names;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.simd.Twins;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Lanes;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("width")
class NameProbabilitiesTest {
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
