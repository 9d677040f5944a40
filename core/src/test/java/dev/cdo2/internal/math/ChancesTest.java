package dev.cdo2.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ChancesTest {
  @Test
  void bothWaysMeetTheLibrary() {
    for (double h = 1e-12; h < 5; h *= 1.03) {
      double p = -Math.expm1(-h);
      assertThat(Chances.ofHazard(h)).isCloseTo(p, within(2e-15 * p));
      assertThat(Chances.scaledHazard(h, 0.9)).isCloseTo(-Math.log1p(-0.9 * p), within(2e-15 * h));
    }
  }
}
