package dev.cdo2.internal.skew;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A payoff of a loss, as a sum of calls. It allocates only when it has more strikes than ever
 * before.
 */
final class Hinges implements DoubleUnaryOperator {
  private double[] strikes = new double[0];
  private double[] weights = new double[0];
  private int count;

  void clear() {
    count = 0;
  }

  void add(double strike, double weight) {
    int at = 0;
    while (at < count && strikes[at] != strike) {
      at++;
    }
    if (at == strikes.length) {
      strikes = Arrays.copyOf(strikes, 2 * at + 32);
      weights = Arrays.copyOf(weights, strikes.length);
    }
    weights[at] = at == count ? weight : weights[at] + weight;
    strikes[at] = strike;
    count = Math.max(count, at + 1);
  }

  @Override
  public double applyAsDouble(double loss) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += loss > strikes[k] ? weights[k] * (loss - strikes[k]) : 0;
    }
    return sum;
  }
}
