package dev.cdo2.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DateInterpolationTest {
  @Test
  void aPolynomialInTheRootOfTheClockIsMetOnEveryDate() {
    double[] times = IntStream.rangeClosed(1, 20).mapToDouble(d -> d / 4.0).toArray();
    DateInterpolation few = new DateInterpolation(times);
    Arrays.setAll(few.clock, d -> -Math.expm1(-0.03 * times[d]));
    assertThat(few.start()).isTrue();
    double[] truth =
        Arrays.stream(few.clock).map(u -> u * (2 - 3 * Math.sqrt(u) + 0.7 * u * u)).toArray();

    double[] found = new double[times.length];
    for (int n = 0; n < DateInterpolation.WITH_THE_FIRST; n++) {
      few.addNode();
      few.add(truth[few.nodes[n]] - found[few.nodes[n]], found, 0, 1);
    }
    assertThat(found).containsExactly(truth, within(1e-12));

    double[] weights = new double[few.count * times.length];
    few.weigh(weights);
    Arrays.setAll(
        found,
        d ->
            IntStream.range(0, few.count)
                .mapToDouble(n -> weights[n * times.length + d] * truth[few.nodes[n]])
                .sum());
    assertThat(found).containsExactly(truth, within(1e-12));
  }

  @Test
  void aClockThatStandsStillIsNotInterpolatedOn() {
    DateInterpolation few = new DateInterpolation(new double[] {1, 2, 3, 4});
    System.arraycopy(new double[] {1, 2, 2, 3}, 0, few.clock, 0, 4);
    assertThat(few.start()).isFalse();
  }
}
