package dev.cdo2.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static List<String> regressions(double yardstick, Score score) {
    return new Comparison(
            Map.of(Score.YARDSTICK, new Score(10, 0, 0), "price", new Score(400, 0.01, 3)),
            Map.of(Score.YARDSTICK, new Score(yardstick, 0, 0), "price", score))
        .regressions;
  }

  @Test
  void aSlowerMachineAndNoiseAreNoRegression() {
    assertThat(regressions(20, new Score(800, 0.01, 6))).isEmpty();
    assertThat(regressions(10, new Score(560, 0.2, 3))).isEmpty();
  }

  @Test
  void slowerOrAllocatingCodeIs() {
    assertThat(regressions(10, new Score(560, 0.01, 3))).containsExactly("price");
    assertThat(regressions(10, new Score(400, 0.01, 96))).containsExactly("price");
  }
}
