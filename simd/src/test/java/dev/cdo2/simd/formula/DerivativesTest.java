package dev.cdo2.simd.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DerivativesTest {
  private final Formula x = Formula.input();
  private final Formula y = Formula.input();

  private void assertSlopes(Formula target, double a, double b, double... expected) {
    List<Formula> inputs = List.of(x, y);
    assertThat(Evaluation.at(inputs, new double[] {a, b}, Derivatives.of(target, inputs)))
        .containsExactly(expected, within(1e-9));
  }

  @Test
  void meetTheRulesOfCalculus() {
    assertSlopes(x.times(3).times(y).plus(x), 2, 5, 16, 6);
    assertSlopes(x.over(y.times(2)), 3, 4, 1 / 8.0, -3 / 32.0);
    assertSlopes(x.times(x).plus(y.times(y)).sqrt(), 3, 4, 0.6, 0.8);
    assertSlopes(x.power(7).times(-2), 2, 1, -896, 0);
    assertSlopes(x.polynomial(List.of(y, y, y, y)), 2, 3, 3 * (1 + 4 + 12), 15);
  }

  @Test
  void aLoopOfProductsPassesBackToEachTerm() {
    Sum sum = new Sum();
    IntStream.range(0, 5).forEach(k -> sum.add(x.plus(k), y.plus(1)));
    assertSlopes(sum.total(), 2, 3, 20, 20);
  }

  @Test
  void onlyTheSideThatHoldsHasASlope() {
    Formula clamped = x.times(y).clamp(1, 10);
    assertSlopes(clamped, 2, 3, 3, 2);
    assertSlopes(clamped, 4, 3, 0, 0);
    assertSlopes(clamped, 0.1, 3, 0, 0);
    Formula least = new Sum().addMinimum(x.times(2), y).total();
    assertSlopes(least, 1, 3, 2, 0);
    assertSlopes(least, 2, 3, 0, 1);
  }

  @Test
  void aBlockGivesItsOwnAdjoint() {
    Formula tail = Formula.results(NormalBlocks.TAIL, 2, x.times(y))[0];
    double[] values =
        IntStream.of(-1, 1)
            .mapToDouble(
                side ->
                    Evaluation.at(
                        List.of(x, y), new double[] {0.5 + side * 1e-5, 2}, List.of(tail))[0])
            .toArray();
    double slope = (values[1] - values[0]) / 2e-5;
    assertThat(Math.abs(slope))
        .isCloseTo(2 * Math.exp(-0.5) / Math.sqrt(2 * Math.PI), within(1e-8));
    assertSlopes(tail, 0.5, 2, slope, slope / 4);
  }
}
