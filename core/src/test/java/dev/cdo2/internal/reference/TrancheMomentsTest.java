package dev.cdo2.internal.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class TrancheMomentsTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/tranche-covariance.csv", numLinesToSkip = 1)
  void covarianceMatchesQuadratureAtHighPrecision(
      double a1, double b1, double a2, double b2, double rho, double expected) {
    assertThat(NormalTranche.covariance(a1, b1, a2, b2, rho)).isCloseTo(expected, within(2e-14));
    assertThat(NormalTranche.covariance(a2, b2, a1, b1, rho)).isCloseTo(expected, within(2e-14));
  }

  @Test
  void aCertainLossOfTenCostsThreeToSevenItsWidth() {
    assertThat(NormalTranche.mean(10, 0, 3, 7)).isEqualTo(4);
  }

  @Test
  void theBetaLawWithTheMomentsOfAUniformIsUniform() {
    assertThat(BetaTranche.mean(0.5, 1.0 / 12, 0.2, 0.6))
        .isCloseTo((0.64 - 0.16) / 2, within(1e-14));
  }
}
