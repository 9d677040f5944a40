package dev.cdo2.market;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class CorrelationTest {
  @Test
  void impossibleFactorsAndLoadingsAreRefused() {
    assertThatThrownBy(
            () ->
                new Correlation.Factors(
                    new double[][] {{1, 0.9, -0.9}, {0.9, 1, 0.9}, {-0.9, 0.9, 1}}))
        .hasMessageContaining("semi-definite");
    Correlation twins = new Correlation.Factors(new double[][] {{1, 1}, {1, 1}});
    assertThatThrownBy(
            () ->
                Market.builder(DiscountCurve.flat(0))
                    .correlation(twins)
                    .credit(Credit.of("N0", CreditCurve.ofHazard(0.1), 0).withLoadings(0.6, 0.6))
                    .build())
        .hasMessageContainingAll("N0", "1.44");
  }
}
