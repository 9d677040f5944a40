package dev.cdo2.simd.convolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.simd.Twins;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("width")
class VectorConvolutionTest {
  private static Function<EngineBackend, ConditionalLoss> method(Twins twins) {
    return on -> on.convolution(new ConvolutionPlan(twins.payoff, twins.model, null));
  }

  /** Large pools with far strikes take three cumulants, and small ones a recursion. */
  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  @CsvSource("900,3")
  void everyStepMeetsTheReference(int names, int children) {
    Twins twins = new Twins(names, children);
    twins.assertStepsAgree(method(twins));
    twins.assertAgree(method(twins));
  }

  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  @CsvSource("900,3")
  void theAdjointMeetsDifferencesOfTheReference(int names, int children) {
    Twins twins = new Twins(names, children);
    twins.assertAdjointAgrees(method(twins), 1e-4);
  }

  @Test
  void theSizesReachBothLawsOfAPool() {
    Twins twins = new Twins(900, 3);
    assertThat(new ConvolutionPlan(twins.payoff, twins.model, null).leaves)
        .anyMatch(leaf -> leaf.plan.byCumulants);
  }
}
