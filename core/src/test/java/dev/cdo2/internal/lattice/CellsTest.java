package dev.cdo2.internal.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CellsTest {
  private static double moment(double loss, int power, int offset) {
    double[] weights = new double[8];
    int first = Cells.first(loss);
    Cells.weigh(loss - first, weights);
    return IntStream.range(0, 4)
        .mapToDouble(m -> weights[offset + m] * Math.pow(first + m, power))
        .sum();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.999, 1, 1.5, 2, 7.31, 40.9})
  void theWeightsKeepTheMomentsOfALossAndTheirSlopes(double loss) {
    for (int power = 0; power <= (loss < 1 ? 2 : 3); power++) {
      assertThat(moment(loss, power, 0)).isCloseTo(Math.pow(loss, power), within(1e-9));
      assertThat(moment(loss, power, 4)).isCloseTo(power * Math.pow(loss, power - 1), within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.7, 1.5, 7.31})
  void whatIsMissedIsTheNextMoment(double loss) {
    int power = loss < 1 ? 3 : 4;
    assertThat((loss < 1 ? 6 : 24) * Cells.missed(loss - Cells.first(loss)))
        .isCloseTo(Math.pow(loss, power) - moment(loss, power, 0), within(1e-9));
  }
}
