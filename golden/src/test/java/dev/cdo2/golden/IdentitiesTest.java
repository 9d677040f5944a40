package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold for a CDO-squared with any mix of features. */
class IdentitiesTest {
  private static final double TOLERANCE = 0.02;
  private static final int WHOLE = 3;

  @Property(seed = "22", tries = 24, shrinking = ShrinkingMode.OFF)
  void theIdentitiesHold(@ForAll long seed) {
    RandomSquare square = new RandomSquare(seed);
    Deal deal = square.deal();
    try (Pricer auto = Cases.pricer(deal, Engine.AUTO).tolerance(TOLERANCE).build();
        Pricer simulation = Cases.pricer(deal, Engine.MC).paths(50_000).seed(2).build()) {
      List<Result> results = new ArrayList<>(List.of(auto.price(), simulation.price()));
      try {
        results.add(Cases.price(Cases.pricer(deal, Engine.CONVOLUTION)));
      } catch (InvalidInputException refused) {
        assertThat(refused).as("%s", square).hasMessageContaining("children that hold children");
      }
      results.forEach(result -> assertInBounds(square, result));
      if (!square.shorts) {
        assertWholeIsItsChildren(square, results);
      }
      square.tick(auto, simulation);
      assertInBounds(square, auto.price());
      assertWithinStatedError(square, auto.price(), simulation.price());
    }
  }

  /** The quantile mapping on laws with gaps; and a pool so small that a skew's laws are rough. */
  @ParameterizedTest
  @ValueSource(longs = {73, 76, 143, 1021})
  void theHardestDeals(long seed) {
    theIdentitiesHold(seed);
  }

  private static boolean hasArbitrage(Result result) {
    return result.warnings().stream().anyMatch(warning -> warning.contains("arbitrage"));
  }

  private static void assertInBounds(RandomSquare square, Result result) {
    for (int t = 0; t < result.trancheCount(); t++) {
      double width = result.detach(t) - result.attach(t);
      double least = square.shorts ? 0 : result.realisedLoss(t);
      for (int date = 0; date < result.dateCount(); date++) {
        double loss = result.expectedLoss(t, date);
        assertThat(loss)
            .as("%s: %s, tranche %d, date %d", square, result.engine(), t, date)
            .isBetween(least - 2e-7 * width, width * (1 + 2e-7));
        least = square.shorts || (square.skewed && hasArbitrage(result)) ? least : loss;
      }
    }
  }

  /** A child alone keeps a skew's arbitrage, and under a parent it does not. */
  private static void assertWholeIsItsChildren(RandomSquare square, List<Result> results) {
    List<Result> children =
        square.children.stream()
            .map(
                child ->
                    Cases.price(
                        Cases.pricer(square.alone(child), Engine.AUTO).tolerance(TOLERANCE)))
            .toList();
    if (children.stream().anyMatch(IdentitiesTest::hasArbitrage)) {
      return;
    }
    int last = results.getFirst().dateCount() - 1;
    double ofChildren =
        children.stream().mapToDouble(child -> error(child, 0) * child.expectedLoss(0, last)).sum();
    for (Result result : results) {
      // A simulation follows a quarter of its paths to the earlier dates, and those between are
      // interpolated.
      double allowed =
          ofChildren + (0.004 + error(result, WHOLE)) * result.expectedLoss(WHOLE, last);
      for (int date = 0; date <= last; date++) {
        int at = date;
        assertThat(result.expectedLoss(WHOLE, date))
            .as("%s: %s, date %d", square, result.engine(), date)
            .isCloseTo(
                children.stream().mapToDouble(child -> child.expectedLoss(0, at)).sum(),
                within(date < last ? 3 * allowed : allowed));
      }
    }
  }

  private static double error(Result result, int tranche) {
    return Math.max(
        result.errorBound(),
        4 * result.standardErrorBp(tranche) / Math.max(1, result.parSpreadBp(tranche)));
  }

  private static void assertWithinStatedError(RandomSquare square, Result price, Result truth) {
    for (int t = 0; t < price.trancheCount() && !price.isErrorBoundStale(); t++) {
      double scale = Math.max(1, Math.abs(truth.parSpreadBp(t)));
      double stated =
          price.engine() == Engine.MC ? error(price, t) : Math.max(5e-4, price.errorBound());
      assertThat(price.parSpreadBp(t))
          .as("%s: %s, tranche %d", square, price.engine(), t)
          .isCloseTo(
              truth.parSpreadBp(t), within(0.02 + stated * scale + 4 * truth.standardErrorBp(t)));
    }
  }
}
