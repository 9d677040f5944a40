package dev.cdo2.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TailTest {
  @Test
  void ofLossesFromOneToAHundred() {
    Tail tail = Tail.of(IntStream.rangeClosed(1, 100).mapToDouble(loss -> -loss).toArray(), 0.95);
    assertThat(tail.valueAtRisk()).isEqualTo(95);
    assertThat(tail.expectedShortfall()).isCloseTo((96 + 97 + 98 + 99 + 100) / 5.0, within(1e-12));
  }
}
