package dev.cdo2.internal.reference;

import dev.cdo2.internal.lattice.CountSteps;
import java.util.Arrays;

/**
 * A pool's law given the factor, as {@link CountSteps} plans it. By count: its chance, E[L; count]
 * and E[L^2; count].
 */
final class MomentsByCount {
  private final CountSteps steps;
  private final double[] chance;
  private final double[] first;
  private final double[] second;

  MomentsByCount(CountSteps steps) {
    this.steps = steps;
    chance = new double[steps.all + 1];
    first = chance.clone();
    second = chance.clone();
  }

  void run(double[] probability, double[] loss) {
    Arrays.fill(chance, 0);
    Arrays.fill(first, 0);
    Arrays.fill(second, 0);
    chance[0] = 1;
    for (int name = 0, top = 0; name < probability.length; name++) {
      double p = probability[name];
      double w = loss[name];
      int k = steps.ofName[name];
      top += k;
      for (int n = top; n >= 0; n--) {
        second[n] =
            (1 - p) * second[n]
                + (n < k ? 0 : p * (second[n - k] + 2 * w * first[n - k] + w * w * chance[n - k]));
        first[n] = (1 - p) * first[n] + (n < k ? 0 : p * (first[n - k] + w * chance[n - k]));
        chance[n] = (1 - p) * chance[n] + (n < k ? 0 : p * chance[n - k]);
      }
    }
  }

  /** E[(strike - L)+]. */
  double put(double strike) {
    double sum = 0;
    for (int n = 0; n < chance.length && strike > 0; n++) {
      double mean = first[n] / (chance[n] + CountSteps.LEAST_CHANCE);
      double variance =
          Math.max(0, second[n] / (chance[n] + CountSteps.LEAST_CHANCE) - mean * mean)
              + CountSteps.LEAST_VARIANCE * mean * mean
              + 1e-200;
      double inside = Math.max(0, Math.sqrt(6 * variance) - Math.abs(strike - mean));
      sum += chance[n] * (Math.max(0, strike - mean) + inside * inside * inside / (36 * variance));
    }
    return sum;
  }
}
