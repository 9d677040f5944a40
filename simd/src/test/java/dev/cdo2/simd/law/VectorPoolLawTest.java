package dev.cdo2.simd.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.pool.PoolTranches;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.simd.Twins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("width")
class VectorPoolLawTest {
  private static PoolTranches exact(EngineBackend on, Twins twins) {
    return PoolTranches.exact(on, twins.payoff, twins.model, 1e-4);
  }

  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  void onALattice(int names, int unused) {
    Twins twins = new Twins(names, 0);
    twins.assertAgree(on -> exact(on, twins));
    twins.assertAdjointAgrees(on -> exact(on, twins), 1e-5);
  }

  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  void underPoisson(int names, int unused) {
    Twins twins = new Twins(names, 0);
    twins.assertAgree(on -> PoolTranches.poisson(on, twins.payoff, twins.model, 1e-4));
  }

  /**
   * Unrounded recoveries, fixed or marked down, put the law on cells. The reverse pass has cells of
   * its own.
   */
  @ParameterizedTest
  @CsvSource({"17,0", "63,1", "64,0", "129,1", "129,0.1"})
  void onCells(int names, double floor) {
    Twins twins = new Twins(names, 0, true, floor);
    twins.assertAgree(on -> exact(on, twins));
    twins.assertAdjointAgrees(on -> exact(on, twins), 1e-2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 12})
  void bothLawsMeetEveryCombinationOfDefaults(int names) {
    Twins twins = new Twins(names, 0);
    for (EngineBackend on : List.of(Twins.VECTOR, Twins.SCALAR)) {
      double[] out = new double[twins.payoff.tranches * Panel.NODES];
      try (PoolTranches pool = exact(on, twins)) {
        pool.refresh();
        pool.evaluate(2, -3, 1, out);
      }
      for (int node = 0; node < Panel.NODES; node++) {
        double[] expected = enumerate(twins, twins.probabilities(2, Panel.node(node, -3, 1)));
        for (int t = 0; t < expected.length; t++) {
          assertThat(out[t * Panel.NODES + node])
              .isCloseTo(expected[t], within(1e-7 * twins.payoff.width[t]));
        }
      }
    }
  }

  private static double[] enumerate(Twins twins, double[] chance) {
    double[] expected = new double[twins.payoff.tranches];
    for (int set = 0; set < 1 << chance.length; set++) {
      double probability = 1;
      double loss = 0;
      for (int name = 0; name < chance.length; name++) {
        boolean lost = (set >> name & 1) == 1;
        probability *= lost ? chance[name] : 1 - chance[name];
        loss += lost ? twins.model.severity[name] : 0;
      }
      for (int t = 0; t < expected.length; t++) {
        expected[t] +=
            probability * Math.clamp(loss - twins.payoff.attach[t], 0, twins.payoff.width[t]);
      }
    }
    return expected;
  }

  @ParameterizedTest
  @CsvSource({"17,0", "40,1", "40,0.1"})
  void jumpsInOnePassAreThoseOfALawForEachName(int names, double floor) {
    Twins twins = new Twins(names, 0, true, floor);
    double[] weights = new double[Panel.NODES];
    Arrays.fill(weights, 1.0 / Panel.NODES);
    List<double[]> found = new ArrayList<>();
    for (EngineBackend on : List.of(Twins.VECTOR, Twins.SCALAR)) {
      Jumps jumps = new Jumps(names, twins.payoff.values(twins.model.dates), twins.payoff.tranches);
      try (PoolTranches pool = exact(on, twins)) {
        pool.refresh();
        pool.addJumps(2, -2, 0, weights, jumps);
      }
      found.add(
          Stream.of(jumps.change, jumps.atZero)
              .flatMap(Arrays::stream)
              .flatMapToDouble(Arrays::stream)
              .toArray());
    }
    assertThat(Arrays.stream(found.getLast()).max().orElseThrow()).isPositive();
    assertThat(found.getFirst()).containsExactly(found.getLast(), within(1e-6));
  }
}
