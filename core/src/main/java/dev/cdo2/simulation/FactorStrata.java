package dev.cdo2.simulation;

import dev.cdo2.math.Normal;
import java.util.stream.IntStream;

/**
 * Stratifies and importance-samples the common factor. A pilot run finds each bin's mean loss m; a
 * tranche of width w can vary there by at most m (w - m), and paths go to the bins in proportion to
 * their probability times the root of that. Each path then has a slice of its bin to itself.
 */
public final class FactorStrata {
  public static final int BINS = 36;

  private static final double BIN_WIDTH = 1.0 / 3;

  /**
   * The shares of the paths that go by probability alone and evenly, in case the pilot missed
   * something.
   */
  private static final double BY_PROBABILITY = 0.05;

  private static final double EVENLY = 0.03;

  /** The normal CDF at each bin's lower edge, and then 1. */
  private static final double[] BELOW =
      IntStream.rangeClosed(0, BINS)
          .mapToDouble(b -> b == 0 ? 0 : b == BINS ? 1 : Normal.cdf((b - BINS / 2.0) * BIN_WIDTH))
          .toArray();

  private final double[] width;
  private final double[] atMaturity;
  private final double[][] variance;
  private final double[] share = new double[BINS];

  public FactorStrata(double[] width) {
    this.width = width;
    atMaturity = new double[width.length];
    variance = new double[BINS][width.length];
  }

  /** Writes equally weighted factors that cover one bin. */
  public static void drawBin(
      int bin, long seed, int from, int count, double weight, double[] factors, double[] weights) {
    for (int i = 0; i < count; i++) {
      double inBin = (i + Seeds.uniform(Seeds.at(seed, from + i))) / count;
      factors[from + i] =
          Normal.quantile(Math.min(1 - 1e-16, BELOW[bin] + inBin * (BELOW[bin + 1] - BELOW[bin])));
      weights[from + i] = weight / count;
    }
  }

  /** Takes the pilot's mean losses in a bin, by date and tranche. Bins come in order. */
  public void observe(int bin, double[] losses) {
    int dates = losses.length / width.length;
    for (int t = 0; t < width.length; t++) {
      double sum = 0;
      double loss = 0;
      for (int d = 0; d < dates; d++) {
        loss = Math.clamp(losses[d * width.length + t], 0, width[t]);
        // Earlier dates move the spread less than maturity does.
        sum += loss * (width[t] - loss) * (d == dates - 1 ? 1 : 0.1 / dates);
      }
      variance[bin][t] = sum;
      atMaturity[t] = (bin == 0 ? 0 : atMaturity[t]) + (BELOW[bin + 1] - BELOW[bin]) * loss;
    }
    if (bin == BINS - 1) {
      allocate();
    }
  }

  private void allocate() {
    double total = 0;
    for (int bin = 0; bin < BINS; bin++) {
      double relative = 1e-100;
      for (int t = 0; t < width.length; t++) {
        double neighbours =
            variance[Math.max(0, bin - 1)][t] + variance[Math.min(BINS - 1, bin + 1)][t];
        double scale = Math.max(atMaturity[t], 5e-4 * width[t]);
        relative += (variance[bin][t] + 0.02 * neighbours) / (scale * scale);
      }
      share[bin] = (BELOW[bin + 1] - BELOW[bin]) * Math.sqrt(relative);
      total += share[bin];
    }
    for (int bin = 0; bin < BINS; bin++) {
      share[bin] =
          (1 - BY_PROBABILITY - EVENLY) * share[bin] / total
              + BY_PROBABILITY * (BELOW[bin + 1] - BELOW[bin])
              + EVENLY / BINS;
    }
  }

  /** Writes rising factors for a count of paths, with weights that add up to the count. */
  public void draw(long seed, int count, double[] factors, double[] weights) {
    double cumulative = 0;
    int from = 0;
    for (int bin = 0; bin < BINS; bin++) {
      cumulative += share[bin];
      int to = bin + 1 + (int) Math.round(cumulative * (count - BINS));
      drawBin(bin, seed, from, to - from, count * (BELOW[bin + 1] - BELOW[bin]), factors, weights);
      from = to;
    }
  }
}
