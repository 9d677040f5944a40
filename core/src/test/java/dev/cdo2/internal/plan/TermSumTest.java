package dev.cdo2.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Engine;
import dev.cdo2.Enumerated;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Strike;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tables that are sums of terms, on few dates, against every pattern of outcomes on every date. */
class TermSumTest {
  private static void assertTable(
      Enumerated names, Correlation model, DoubleUnaryOperator expected) {
    Market market =
        names.market().build().toBuilder(credit -> credit.withLoadings())
            .correlation(model)
            .build();
    try (Pricer pricer = Pricer.builder(names.trade(8, 25), market).engine(Engine.EXACT).build()) {
      Result result = pricer.price();
      double allowed = 5e-4 * expected.applyAsDouble(Enumerated.YEARS);
      for (int date = 0; date < result.dateCount(); date++) {
        assertThat(result.expectedLoss(0, date))
            .isCloseTo(expected.applyAsDouble((date + 1) / 4.0), within(allowed));
      }
    }
  }

  private static double at(
      Enumerated names, double correlation, double attach, double detach, double years) {
    Arrays.fill(names.beta, Math.sqrt(correlation));
    return names.trancheLoss(attach, detach, years);
  }

  @ParameterizedTest
  @EnumSource
  void aMixtureIsTheMeanOfItsComponents(Enumerated.Recovery recovery) {
    Enumerated names = new Enumerated(recovery);
    assertTable(
        names,
        new Correlation.Mixture(
            List.of(
                new Correlation.Mixture.Component(0.1, 0.7),
                new Correlation.Mixture.Component(0.6, 0.3)),
            Correlation.Mixture.Mixing.PORTFOLIO),
        years -> 0.7 * at(names, 0.1, 8, 25, years) + 0.3 * at(names, 0.6, 8, 25, years));
  }

  @ParameterizedTest
  @EnumSource
  void aTrancheOnASkewIsTheDifferenceOfTwoFromZero(Enumerated.Recovery recovery) {
    Enumerated names = new Enumerated(recovery);
    assertTable(
        names,
        BaseCorrelation.builder()
            .point(Strike.percent(8), 0.2)
            .point(Strike.percent(25), 0.3)
            .build(),
        years -> at(names, 0.3, 0, 25, years) - at(names, 0.2, 0, 8, years));
  }
}
