package dev.cdo2.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class NormalTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/normal.csv", numLinesToSkip = 1)
  void matchesTheTableIntoTheFarTail(double z, double cdf) {
    // Rounding z / sqrt(2) alone moves the tail by z^2 ulps.
    assertThat(Normal.cdf(z)).isCloseTo(cdf, within(cdf * 4e-16 * (2 + z * z)));
    if (z < 0) {
      assertThat(Normal.quantile(cdf)).isCloseTo(z, within(1e-14 * Math.max(1, -z)));
    }
  }
}
