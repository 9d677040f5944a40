package dev.cdo2.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.market.Tails;
import org.junit.jupiter.api.Test;

class LawTest {
  /** With 4 degrees of freedom the CDF is algebraic. */
  @Test
  void theStudentLawMatchesItsClosedForm() {
    Law law = new Copula(new Tails(4, 4)).own;
    for (double t = -0.013; t > -300; t *= 1.37) {
      double u = t / Math.sqrt(4 + t * t);
      double expected = (1 + u) * (1 + u) * (2 - u) / 4;
      assertThat(law.cdf(t / Math.sqrt(2))).isCloseTo(expected, withinPercentage(1e-6));
      assertThat(law.fromNormal(Normal.quantile(expected)))
          .isCloseTo(t / Math.sqrt(2), withinPercentage(1e-5));
    }
  }
}
