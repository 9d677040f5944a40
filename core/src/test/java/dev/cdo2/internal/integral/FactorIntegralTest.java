package dev.cdo2.internal.integral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.ConditionalLoss;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FactorIntegralTest {
  private static double integrate(DoubleUnaryOperator loss, boolean falling, double tolerance) {
    ConditionalLoss conditional =
        new ConditionalLoss() {
          @Override
          public void refresh() {}

          @Override
          public void evaluate(int date, double low, double high, double[] out) {
            Arrays.setAll(out, node -> loss.applyAsDouble(Panel.node(node, low, high)));
          }
        };
    double[] out = new double[1];
    assertThat(
            new FactorIntegral(conditional, new double[] {1}, tolerance).integrate(1, falling, out))
        .isTrue();
    return out[0];
  }

  /** E[N((c - X) / s)] = N(c / sqrt(1 + s^2)), from a gentle slope to a step. */
  @Property(seed = "1", tries = 500)
  void reachesItsToleranceOnSteps(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double centre = random.nextDouble(-4.5, 2);
    double spread = Math.pow(10, random.nextDouble(-7, 0.5));
    double tolerance = random.nextBoolean() ? 1e-4 : 1e-7;
    double expected = Normal.cdf(centre / Math.hypot(1, spread));
    assertThat(integrate(x -> Normal.cdf((centre - x) / spread), true, tolerance))
        .isCloseTo(expected, within(tolerance * expected));
  }

  @Test
  void findsALossInTheUpperTailWhenLossesMayRise() {
    assertThat(integrate(x -> x > 3.3 ? 1 : 0, false, 1e-4))
        .isCloseTo(Normal.tail(3.3), withinPercentage(0.01));
  }
}
