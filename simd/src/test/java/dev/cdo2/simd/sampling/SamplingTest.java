package dev.cdo2.simd.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.internal.spi.AmcConditionalLoss;
import dev.cdo2.internal.spi.Sampler;
import dev.cdo2.simd.Twins;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("width")
class SamplingTest {
  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  void amcAndLhpMeetTheReferenceOnTheSamePoints(int names, int children) {
    Twins twins = new Twins(names, children);
    twins.assertAgree(on -> on.lhp(twins.payoff, twins.model));
    SplittableRandom random = new SplittableRandom(1);
    double[] normals = DoubleStream.generate(random::nextGaussian).limit(32L * children).toArray();
    twins.assertAgree(
        on -> {
          AmcConditionalLoss amc = on.amc(twins.payoff, twins.model, null);
          amc.setPoints(normals, 32);
          return amc;
        });
  }

  /** The two draw other numbers. A share of a tranche has a variance of at most m (1 - m). */
  @ParameterizedTest
  @CsvSource({"1,1", "17,2", "65,3"})
  void pathsMeetThePlainSimulation(int names, int children) {
    Twins twins = new Twins(names, children);
    int[] paths = {8192, 200_000};
    double[][] mean = new double[2][twins.payoff.values(twins.model.dates)];
    for (int side = 0; side < 2; side++) {
      try (Sampler sampler =
          (side == 0 ? Twins.VECTOR : Twins.SCALAR).mc(twins.payoff, twins.model, null)) {
        sampler.refresh(1, true);
        sampler.add(2, paths[side], mean[side]);
      }
    }
    for (int i = 0; i < mean[0].length; i++) {
      double width = twins.payoff.width[i % twins.payoff.tranches];
      double share = mean[1][i] / paths[1] / width;
      assertThat(mean[0][i] / paths[0] / width)
          .isCloseTo(share, within(4 * Math.sqrt(share * (1 - share) / paths[0]) + 1e-4));
    }
  }
}
