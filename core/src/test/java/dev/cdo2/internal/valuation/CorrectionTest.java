package dev.cdo2.internal.valuation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class CorrectionTest {
  private final Resolved deal = BoundsTest.deal(1);
  private final double[] engine = {5, 5.001, 10, 19.9};
  private final double[] simulated = {5.01, 5, 10.3, 19.95};
  private final Correction correction = new Correction(deal, engine, BoundsTest.table(simulated));

  @Test
  void givesTheSimulationOnTheAnchor() {
    for (int date = 0; date < engine.length; date++) {
      assertThat(correction.apply(deal, date, engine[date]))
          .isCloseTo(simulated[date], within(1e-12));
    }
  }

  @Test
  void risesWithTheLossAndStaysInsideTheTranche() {
    for (int date = 0; date < engine.length; date++) {
      double before = 5;
      for (int step = 0; step <= 1500; step++) {
        double corrected = correction.apply(deal, date, 5 + step / 100.0);
        assertThat(corrected).isBetween(before, 20.0);
        before = corrected;
      }
      assertThat(before).isCloseTo(20, within(1e-12));
    }
  }

  @Test
  void itsSlopeIsThatOfItsValues() {
    assertThat(correction.slope(deal, 2, 12))
        .isCloseTo(
            (correction.apply(deal, 2, 12.001) - correction.apply(deal, 2, 11.999)) / 0.002,
            within(1e-7));
  }
}
