package dev.cdo2.internal.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Engine;
import dev.cdo2.Enumerated;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Risk;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each name's risk, against differences of an enumeration. */
class TradeRiskTest {
  @ParameterizedTest
  @EnumSource
  void slopesAndJumps(Enumerated.Recovery recovery) {
    Enumerated names = new Enumerated(recovery);
    try (Pricer pricer =
        Pricer.builder(names.trade(8.2, 25.3), names.market().build())
            .engine(Engine.EXACT)
            .build()) {
      Risk risk = pricer.risk();
      double all = 0;
      double largest =
          IntStream.range(0, names.hazard.length)
              .mapToDouble(i -> Math.abs(0.01 * names.slope(names.recovery, i, 8.2, 25.3)))
              .max()
              .orElseThrow();
      for (int i = 0; i < names.hazard.length; i++) {
        double cs01 = 1e-4 / (1 - names.recovery[i]) * names.slope(names.hazard, i, 8.2, 25.3);
        all += cs01;
        assertThat(risk.cs01(0, i)).isCloseTo(cs01, withinPercentage(0.5));
        assertThat(risk.recovery01(0, i))
            .isCloseTo(0.01 * names.slope(names.recovery, i, 8.2, 25.3), within(0.005 * largest));
        assertThat(risk.beta01(0, i))
            .isCloseTo(0.01 * names.slope(names.beta, i, 8.2, 25.3), within(2e-5));
        assertThat(risk.jumpToDefault(0, i))
            .isCloseTo(names.jump(i, 8.2, 25.3), withinPercentage(0.2));
      }
      assertThat(risk.spreadDv01(0)).isCloseTo(all, withinPercentage(0.2));
    }
  }
}
