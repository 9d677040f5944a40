package dev.cdo2.internal.skew;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Layer;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArbitrageTest {
  private final Arbitrage check =
      new Arbitrage(
          "A",
          List.of(new Layer(0, 1, 3, 7, 1), new Layer(0, 1, 7, 10, 1)),
          _ -> true,
          100,
          new double[] {1, 2},
          0.005);

  private List<String> in(double... losses) {
    return check.in(losses, new boolean[] {true, true});
  }

  @Test
  void eachKindHasItsPlace() {
    assertThat(in(0.4, 0.1, 0.8, 0.2)).isEmpty();
    assertThat(in(0.4, 0.1, 0.3, 0.2))
        .singleElement()
        .asString()
        .contains("2.00 years", "3-7% of pool \"A\" is lower than on the date before");
    assertThat(in(0.1, 0.1, 0.8, 0.2))
        .singleElement()
        .asString()
        .contains("1.00 years", "7-10%", "junior 3-7%");
  }

  @Test
  void aBreachThatMovesNoSpreadPastTheToleranceIsNotReported() {
    assertThat(in(0.1, 0.076, 0.8, 0.2)).isEmpty();
    assertThat(in(-0.001, 0, 0.8, 0.2)).isEmpty();
    assertThat(in(0.1, 0.05, 0.8, 0.602)).isEmpty();
    assertThat(Warning.codes(in(0.1, 0.05, 0.8, 0.61))).containsExactly("arbitrage");
  }
}
