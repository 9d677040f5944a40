package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.json.Json;
import dev.cdo2.pricing.Result;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Prices against an independent NumPy implementation, and against the papers. */
class IndependentAnswersTest {
  static Stream<Arguments> approximations() {
    return Stream.of("kreinin-1340", "market-225", "dense-1400", "wide-40")
        .flatMap(
            name ->
                Stream.of(Engine.NAP, Engine.NAP_BETA)
                    .flatMap(
                        engine ->
                            Stream.of(Backend.SIMD, Backend.SCALAR)
                                .map(backend -> Arguments.of(name, engine, backend))));
  }

  @ParameterizedTest
  @MethodSource("approximations")
  void withinAHundredthOfAPercent(String name, Engine engine, Backend backend) {
    Result result = Cases.price(Cases.pricer(Cases.deal(name), engine).backend(backend));
    Json expected = Cases.expected(name).get(engine.toString());
    for (int t = 0; t < result.trancheCount(); t++) {
      assertThat(result.parSpreadBp(t))
          .isCloseTo(expected.get("parSpreadBp").numbers()[t], withinPercentage(0.01));
      assertThat(result.expectedLoss(t, result.dateCount() - 1))
          .isCloseTo(expected.get("expectedLossAtMaturity").numbers()[t], withinPercentage(0.01));
    }
  }

  @Test
  void kreininsTableFive() {
    assertThat(Cases.spreads(Cases.price(Cases.pricer(Cases.deal("kreinin-1340"), Engine.NAP))))
        .containsExactly(
            Cases.expected("kreinin-1340").get("published").get("parSpreadBp").numbers(),
            within(1.2));
  }
}
