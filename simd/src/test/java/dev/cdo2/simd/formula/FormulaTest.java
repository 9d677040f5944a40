package dev.cdo2.simd.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
  private final Formula x = Formula.input();
  private final Formula y = Formula.input();

  private double[] at(double a, double b, Formula... outputs) {
    return Evaluation.at(List.of(x, y), new double[] {a, b}, List.of(outputs));
  }

  @Test
  void eachOperationKeepsItsScale() {
    Formula twice = x.times(2);
    assertThat(
            at(
                3,
                -5,
                twice.plus(y),
                twice.minus(y.times(3)),
                twice.times(y).plus(1),
                y.times(3).over(twice),
                twice.plus(10).sqrt(),
                twice.clamp(0, 4),
                y.atLeast(-1),
                twice.power(5),
                Formula.ONE.times(7),
                y.times(0)))
        .containsExactly(new double[] {1, 21, -29, -2.5, 4, 4, -1, 7776, 7, 0}, within(1e-12));
  }

  @Test
  void aPolynomialPassesOverMissingOrders() {
    assertThat(
            at(
                2,
                3,
                x.polynomial(
                    List.of(
                        Formula.ONE,
                        Formula.ZERO,
                        y,
                        Formula.ZERO,
                        Formula.ZERO,
                        Formula.constant(-1)))))
        .containsExactly(new double[] {1 + 3 * 4 - 32}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 9})
  void aSumHasOneValueWhetherOrNotItLoops(int terms) {
    Sum sum = new Sum().addMinimum(x, y.times(-1));
    IntStream.range(0, terms).forEach(k -> sum.add(x.plus(k), y).add(x.times(k)));
    assertThat(at(2, 3, sum.total())[0])
        .isCloseTo(-3 + 6 * terms + 5 * terms * (terms - 1) / 2.0, within(1e-12));
  }

  /** The same random steps are taken on formulas and on numbers. */
  @Test
  void randomFormulasMeetPlainArithmetic() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 50; round++) {
      List<Formula> formulas = new ArrayList<>(List.of(x, y));
      List<Double> values = new ArrayList<>(List.of(0.7, -1.3));
      for (int step = 0; step < 25; step++) {
        int i = random.nextInt(values.size());
        int j = random.nextInt(values.size());
        double scale = random.nextDouble(-1, 1);
        Formula a = formulas.get(i).times(scale);
        Formula b = formulas.get(j);
        double u = scale * values.get(i);
        double v = values.get(j);
        int kind = random.nextInt(5);
        formulas.add(
            List.of(
                    a.plus(b),
                    a.times(b),
                    a.over(b.times(b).plus(1)),
                    a.clamp(-0.3, 0.4),
                    b.minus(a))
                .get(kind));
        values.add(
            List.of(u + v, u * v, u / (v * v + 1), Math.clamp(u, -0.3, 0.4), v - u).get(kind));
      }
      assertThat(at(0.7, -1.3, formulas.toArray(Formula[]::new)))
          .containsExactly(values.stream().mapToDouble(value -> value).toArray(), within(1e-11));
    }
  }
}
