package dev.cdo2.internal.paths;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Engine;
import dev.cdo2.Enumerated;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Risk;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A simulation's slopes along its paths, against differences of an enumeration. */
class TrancheSlopesTest {
  @ParameterizedTest
  @EnumSource(names = {"FIXED", "MARKED_DOWN"})
  void eachIsWithinItsStandardErrors(Enumerated.Recovery recovery) {
    Enumerated names = new Enumerated(recovery);
    try (Pricer pricer =
        Pricer.builder(names.trade(8.2, 25.3), names.market().build())
            .engine(Engine.MC)
            .paths(400_000)
            .build()) {
      Risk risk = pricer.risk();
      for (int i = 0; i < names.hazard.length; i++) {
        double cs01 = 1e-4 / (1 - names.recovery[i]) * names.slope(names.hazard, i, 8.2, 25.3);
        assertThat(risk.cs01StandardError(0, i)).isBetween(1e-12, 0.02 * cs01);
        assertThat(risk.cs01(0, i)).isCloseTo(cs01, within(4 * risk.cs01StandardError(0, i)));
        assertThat(risk.recovery01(0, i))
            .isCloseTo(
                0.01 * names.slope(names.recovery, i, 8.2, 25.3),
                within(4 * risk.recovery01StandardError(0, i)));
        assertThat(risk.beta01(0, i))
            .isCloseTo(
                0.01 * names.slope(names.beta, i, 8.2, 25.3),
                within(4 * risk.beta01StandardError(0, i)));
      }
    }
  }
}
