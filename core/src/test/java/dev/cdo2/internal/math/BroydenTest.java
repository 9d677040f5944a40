package dev.cdo2.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class BroydenTest {
  @Test
  void findsWhereACircleMeetsALine() {
    Broyden search = new Broyden(2);
    search.start();
    Arrays.fill(search.point, 1);
    search.setSlope(0, 0, 2);
    search.setSlope(0, 1, 2);
    search.setSlope(1, 0, 4);
    search.setSlope(1, 1, -3);
    for (int step = 0; step < 15; step++) {
      double x = search.point[0];
      double y = search.point[1];
      search.residual[0] = x * x + y * y - 1;
      search.residual[1] = 4 * x - 3 * y;
      if (Math.hypot(search.residual[0], search.residual[1]) > 1e-14) {
        search.step();
      }
    }
    assertThat(search.point).containsExactly(new double[] {0.6, 0.8}, within(1e-12));
  }
}
