package dev.cdo2.internal.skew;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MinimumEntropyFitTest {
  private static final int TRIALS = 20;

  private final MinimumEntropyFit fit = new MinimumEntropyFit(4, 4);

  private static LossLaw binomial(double chance) {
    double[] law = new double[TRIALS + 1];
    law[0] = Math.pow(1 - chance, TRIALS);
    for (int k = 1; k <= TRIALS; k++) {
      law[k] = law[k - 1] * (TRIALS - k + 1) / k * chance / (1 - chance);
    }
    return new LossLaw(1, law);
  }

  /** To a mean and then the calls at 5 and 9, as many as are given. */
  private LossLaw fitted(LossLaw prior, double... calls) {
    return fitted(prior, anchors(1, calls));
  }

  private LossLaw fitted(LossLaw prior, CallConstraints anchors) {
    LossLaw out = new LossLaw(1, new double[TRIALS + 1]);
    fit.fit(prior, anchors, out);
    return out;
  }

  /** The call at 9 has a weight. */
  private static CallConstraints anchors(double weight, double... calls) {
    CallConstraints anchors = new CallConstraints(2);
    anchors.start(calls[0], TRIALS);
    IntStream.range(1, calls.length)
        .forEach(i -> anchors.add(1 + 4 * i, calls[i], i == 2 ? weight : 1));
    return anchors;
  }

  @Test
  void aCallFadesFromBeingMetToBeingLeftOut() {
    double without = fitted(binomial(0.4), 7.5, 3).call(9);
    double[] calls =
        DoubleStream.of(1e-6, 0.3, 0.7, 1)
            .map(weight -> fitted(binomial(0.4), anchors(weight, 7.5, 3, 0.8)).call(9))
            .toArray();
    assertThat(calls).isSorted();
    assertThat(calls[0]).isCloseTo(without, within(1e-4));
    assertThat(calls[1]).isBetween(without + 0.01, 0.79);
    assertThat(calls[3]).isCloseTo(0.8, within(1e-6));
  }

  @Test
  void aLawThatFitsIsKept() {
    LossLaw law = binomial(0.4);
    assertThat(fitted(law, 8, law.call(5), law.call(9)).probability())
        .containsExactly(law.probability(), within(1e-9));
  }

  /** An exponential tilt takes one binomial law to another. */
  @Test
  void aNewMeanTiltsTheLaw() {
    assertThat(fitted(binomial(0.4), 11).probability())
        .containsExactly(binomial(0.55).probability(), within(1e-8));
  }

  @Test
  void theFitIsALawThatRepricesEachCallAndIsTiltedInStraightLines() {
    LossLaw prior = binomial(0.4);
    LossLaw law = fitted(prior, 7.5, 3, 0.8);
    assertThat(Arrays.stream(law.probability()).sum()).isCloseTo(1, within(1e-12));
    assertThat(new double[] {law.call(0), law.call(5), law.call(9)})
        .containsExactly(new double[] {7.5, 3, 0.8}, within(1e-6));
    double[] tilt =
        IntStream.rangeClosed(0, TRIALS)
            .mapToDouble(k -> Math.log(law.probability()[k] / prior.probability()[k]))
            .toArray();
    IntStream.range(1, TRIALS)
        .filter(k -> k != 5 && k != 9)
        .forEach(
            k -> assertThat(tilt[k - 1] - 2 * tilt[k] + tilt[k + 1]).isCloseTo(0, within(1e-9)));
  }

  @Test
  void slopesInTheCallsAreThoseOfFittingAgain() {
    double[] calls = {7.5, 3, 0.8};
    for (int a = 0; a < calls.length; a++) {
      double[] up = calls.clone();
      double[] down = calls.clone();
      up[a] += 1e-3;
      down[a] -= 1e-3;
      double change =
          fitted(binomial(0.4), anchors(0.6, up)).call(7)
              - fitted(binomial(0.4), anchors(0.6, down)).call(7);
      var _ = fitted(binomial(0.4), anchors(0.6, calls));
      double[] payoff =
          IntStream.rangeClosed(0, TRIALS).mapToDouble(loss -> Math.max(0, loss - 7)).toArray();
      fit.regress(payoff, new double[TRIALS + 1]);
      assertThat(
              fit.meanUnder(anchors(0.6, up), payoff) - fit.meanUnder(anchors(0.6, down), payoff))
          .isCloseTo(change, within(2e-7));
    }
  }
}
