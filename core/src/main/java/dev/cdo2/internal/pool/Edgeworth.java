package dev.cdo2.internal.pool;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.NormalRows;
import java.util.Arrays;

/** Under one factor: Edgeworth's series in the first four cumulants. */
final class Edgeworth extends SmallLaw {
  /** So many deviations from the mean, a put is a line. */
  private static final double FAR = 9;

  /** By node: its piece, its weights and its cumulants. */
  private final int[] pieces = new int[NODES];

  private final double[] weights = new double[NODES * NODES];
  private final double[] cumulants = new double[4 * NODES];

  private final double[] hermite = new double[9];
  private final double[] derivatives = new double[4];

  Edgeworth(SmallSums sums, NormalRows normal, int row, int orders) {
    super(sums, normal, row, orders);
  }

  @Override
  void place(int date, double low, double high) {
    super.place(date, low, high);
    for (int node = 0; node < NODES; node++) {
      pieces[node] = sums.pieces.weigh(Panel.node(node, low, high), weights, node * NODES);
      read(0, pieces[node], weights, node * NODES, cumulants, 4 * node);
    }
  }

  @Override
  double mean(int node) {
    return scheduled() + cumulants[4 * node];
  }

  @Override
  double deviation(int node) {
    return Math.sqrt(cumulants[4 * node + 1]);
  }

  @Override
  double least(int node) {
    return mean(node) - FAR * deviation(node);
  }

  @Override
  double most(int node) {
    return mean(node) + FAR * deviation(node);
  }

  /** The skewness over 6. */
  private double lean(int node, double deviation) {
    return orders < 1 ? 0 : cumulants[4 * node + 2] / (6 * deviation * deviation * deviation);
  }

  /** The kurtosis over 24. */
  private double tails(int node, double deviation) {
    return orders < 2
        ? 0
        : cumulants[4 * node + 3] / (24 * deviation * deviation * deviation * deviation);
  }

  @Override
  double put(double strike, int node) {
    double gap = strike - mean(node);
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

  @Override
  void addPut(double strike, int node, double weight) {
    double deviation = deviation(node);
    double z = (strike - mean(node)) / deviation;
    derivatives[0] -= weight * Normal.cdf(z);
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
      derivatives[k] +=
          scale
              * ((k == 0 ? 0 : hermite[k - 1])
                  + lean * hermite[k + 2]
                  + tails * hermite[k + 3]
                  + lean * lean / 2 * hermite[k + 5]);
    }
  }

  @Override
  void finish(int node, double ofMean) {
    derivatives[0] += ofMean;
    keep(0, pieces[node], weights, node * NODES, derivatives);
    Arrays.fill(derivatives, 0);
  }
}
