package dev.cdo2.internal.pool;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;

/**
 * A put on a loss that is never negative, from Edgeworth's series in its first four cumulants, at
 * each node of a row.
 */
final class Edgeworth {
  private static final int NODES = Panel.NODES;

  /** So many deviations from the mean, a put is a line. */
  private static final double FAR = 9;

  /** Four rows, which the owner writes. */
  final double[] cumulants = new double[4 * NODES];

  private final int orders;

  /** It takes so many orders of the series beyond the normal law, up to 2. */
  Edgeworth(int orders) {
    this.orders = orders;
  }

  double mean(int node) {
    return cumulants[node];
  }

  double deviation(int node) {
    return Math.sqrt(Math.max(1e-100, cumulants[NODES + node]));
  }

  /** How far the law goes either way from its mean. */
  double reach(int node) {
    return FAR * deviation(node);
  }

  /** The skewness over 6. */
  private double lean(int node, double deviation) {
    return orders < 1 ? 0 : cumulants[2 * NODES + node] / (6 * deviation * deviation * deviation);
  }

  /** The kurtosis over 24. */
  private double tails(int node, double deviation) {
    return orders < 2
        ? 0
        : cumulants[3 * NODES + node] / (24 * deviation * deviation * deviation * deviation);
  }

  /** E[(strike - L)+]. */
  double put(double strike, int node) {
    double gap = strike - cumulants[node];
    double deviation = deviation(node);
    double z = gap / deviation;
    if (Math.abs(z) > FAR) {
      return Math.max(0, gap);
    }
    double lean = lean(node, deviation);
    double series =
        lean * z
            + tails(node, deviation) * (z * z - 1)
            + (orders < 2 ? 0 : lean * lean / 2 * (z * z * (z * z - 6) + 3));
    double put = gap * Normal.cdf(z) + deviation * Normal.density(z) * (1 + series);
    return orders == 0 ? put : Math.clamp(put, Math.max(0, gap), Math.max(gap, strike));
  }

  private final double[] hermite = new double[9];

  /** Adds the put's first four derivatives in a shift of the loss to a row each, with a weight. */
  void addDerivatives(double strike, int node, double weight, double[] out) {
    double deviation = deviation(node);
    double z = (strike - cumulants[node]) / deviation;
    out[node] -= weight * Normal.cdf(z);
    if (Math.abs(z) > FAR) {
      return;
    }
    hermite[0] = 1;
    hermite[1] = z;
    for (int n = 2; n < hermite.length; n++) {
      hermite[n] = z * hermite[n - 1] - (n - 1) * hermite[n - 2];
    }
    double lean = lean(node, deviation);
    double tails = tails(node, deviation);
    double scale = weight * Normal.density(z);
    for (int k = 0; k < 4; k++, scale /= deviation) {
      out[k * NODES + node] +=
          scale
              * ((k == 0 ? 0 : hermite[k - 1])
                  + lean * hermite[k + 2]
                  + tails * hermite[k + 3]
                  + lean * lean / 2 * hermite[k + 5]);
    }
  }
}
