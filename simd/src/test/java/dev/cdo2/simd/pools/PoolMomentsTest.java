package dev.cdo2.simd.pools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.simd.Twins;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Lanes;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("width")
class PoolMomentsTest {
  /** The panel is narrow enough to be interpolated from its cell. */
  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  void meetTheSumsOverNames(int names, int children) {
    Twins twins = new Twins(names, children);
    try (Columns columns = new Columns()) {
      PoolMoments vector = new PoolMoments(columns, twins.payoff, twins.model);
      vector.refresh();
      vector.evaluate(2, -1.125, -1);
      for (int node = 0; node < Panel.NODES; node++) {
        double[] p = twins.probabilities(2, Panel.node(node, -1.125, -1));
        double[] expected = new double[vector.overlaps.rows];
        for (NameGroup group : twins.payoff.nameGroups) {
          for (int name = group.from; name < group.to; name++) {
            for (int j = 0; j < group.pools.length; j++) {
              double loss = twins.model.severity[name];
              expected[group.pools[j]] += group.shares[j] * loss * p[name];
              for (int k = 0; k <= j; k++) {
                expected[vector.overlaps.covarianceRow(group.pools[j], group.pools[k])] +=
                    group.shares[j] * group.shares[k] * loss * loss * p[name] * (1 - p[name]);
              }
            }
          }
        }
        int lane = node;
        assertThat(
                IntStream.range(0, expected.length)
                    .mapToDouble(row -> Lanes.get(vector.moments, row * Panel.NODES + lane))
                    .toArray())
            .containsExactly(expected, within(1e-9 * names));
      }
    }
  }
}
