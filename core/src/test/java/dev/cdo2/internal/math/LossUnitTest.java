package dev.cdo2.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LossUnitTest {
  @Test
  void roundLossesHaveTheirGreatestCommonDivisor() {
    double[] losses = {10 * (1 - 0.4), 0, 10 * (1 - 0.25), 30 * (1 - 0.65)};
    assertThat(Arrays.stream(losses).reduce(0, LossUnit::common))
        .isCloseTo(1.5, withinPercentage(1e-10));
    assertThat(LossUnit.cells(losses, 1000)).isEqualTo(16);
  }

  @Test
  void unrelatedLossesNeverGetAUnitBack() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 2000; trial++) {
      double[] losses = random.doubles(random.nextInt(3, 200), 0.1, 10).toArray();
      assertThat(Arrays.stream(losses).reduce(0, LossUnit::common)).isBetween(1e-13, 1e-6);
      assertThat(LossUnit.cells(losses, 1000)).isEqualTo(1000);
    }
  }
}
