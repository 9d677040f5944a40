package dev.cdo2.internal.skew;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CallGridTest {
  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 0, 0.2, 0.5})
  void aTriangleHasTheMomentsItIsGiven(double skewness) {
    LossLaw law = new LossLaw(0.1, new double[1001]);
    CallGrid grid = new CallGrid(1000);
    grid.start(law);
    grid.addTriangle(40.03, 6, skewness, 1);
    grid.finish(law);
    assertThat(moment(law, 0)).isCloseTo(1, within(1e-9));
    assertThat(moment(law, 1)).isCloseTo(0, within(1e-9));
    assertThat(moment(law, 2)).isCloseTo(1, within(1e-4));
    assertThat(moment(law, 3)).isCloseTo(skewness, within(1e-4));
  }

  private static double moment(LossLaw law, int power) {
    double[] chance = law.probability();
    return IntStream.range(0, chance.length)
        .mapToDouble(point -> chance[point] * Math.pow((point * law.step() - 40.03) / 6, power))
        .sum();
  }
}
