package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Stratifies and importance-samples the common factor. A pilot run measures each tranche's variance
 * in each bin, and paths are shared out to make the worst relative error small. Each path then has
 * a slice of its bin to itself.
 */
public final class FactorStrata {
  /** Bins a third of a deviation wide, out to 6; the two at the ends take the tails too. */
  public static final int BINS = 36;

  private static final double BIN_WIDTH = 1.0 / 3;

  /**
   * The shares of the paths that go by probability alone and evenly, in case the pilot missed
   * something.
   */
  private static final double BY_PROBABILITY = 0.05;

  private static final double EVENLY = 0.03;

  /**
   * The weight of the loss halfway to maturity: it moves a spread only through the annuity and
   * discounting.
   */
  private static final double HALFWAY = 0.2;

  /** A tranche that loses less than this share of its width is served as if it lost that much. */
  private static final double SMALL_LOSS = 5e-4;

  /**
   * The share of its neighbours' variance that a bin is given, since 128 paths may miss its own.
   */
  private static final double FROM_NEIGHBOURS = 0.02;

  /** How often the tranches are weighted again by their errors. */
  private static final int ROUNDS = 3;

  /** The normal CDF at each bin's lower edge, and then 1. */
  private static final double[] BELOW =
      IntStream.rangeClosed(0, BINS)
          .mapToDouble(b -> b == 0 ? 0 : b == BINS ? 1 : Normal.cdf((b - BINS / 2.0) * BIN_WIDTH))
          .toArray();

  private final ResolvedTrade payoff;

  /** By bin and tranche: the pilot's first two moments of the loss, as a share of the width. */
  private final double[][] mean;

  private final double[][] square;

  /** By bin and tranche: what the bin adds to the squared relative error if it has every path. */
  private final double[][] cost;

  private final double[] emphasis;
  private final double[] share = new double[BINS];

  public FactorStrata(ResolvedTrade payoff) {
    this.payoff = payoff;
    mean = new double[BINS][payoff.tranches];
    square = new double[BINS][payoff.tranches];
    cost = new double[BINS][payoff.tranches];
    emphasis = new double[payoff.tranches];
  }

  /** Writes equally weighted factors that cover one bin, each as the chance of a lower one. */
  public static void drawBin(
      int bin, long seed, int from, int count, double weight, double[] factors, double[] weights) {
    for (int i = 0; i < count; i++) {
      double inBin = (i + Seeds.uniform(Seeds.at(seed, from + i))) / count;
      factors[from + i] = Math.min(1 - 1e-16, BELOW[bin] + inBin * mass(bin));
      weights[from + i] = weight / count;
    }
  }

  /** Forgets the last pilot. */
  public void clear() {
    for (int bin = 0; bin < BINS; bin++) {
      Arrays.fill(mean[bin], 0);
      Arrays.fill(square[bin], 0);
    }
  }

  /** Takes a pilot path's top sum halfway and at maturity, which moves a spread far more. */
  public void observe(int bin, double halfway, double atMaturity, double weight) {
    for (int t = 0; t < payoff.tranches; t++) {
      observe(
          bin,
          t,
          (HALFWAY * payoff.trancheLoss(t, halfway)
                  + (1 - HALFWAY) * payoff.trancheLoss(t, atMaturity))
              / payoff.width[t],
          weight);
    }
  }

  /** Takes the share of one tranche that a pilot path loses. */
  public void observe(int bin, int tranche, double share, double weight) {
    mean[bin][tranche] += weight * share;
    square[bin][tranche] += weight * share * share;
  }

  /** Neyman's allocation, with more and more emphasis on the tranches that it serves worst. */
  public void allocate() {
    for (int t = 0; t < payoff.tranches; t++) {
      double scale = SMALL_LOSS;
      for (int bin = 0; bin < BINS; bin++) {
        scale += mass(bin) * mean[bin][t];
      }
      // A pool of loans lives for less of its term, and its first loss is likely, so that spread
      // rests on what is left.
      scale =
          payoff.waterfall == null
              ? scale
              : (scale - 0.6 * SMALL_LOSS) * Math.sqrt(Math.max(0.1, 1 - scale));
      for (int bin = 0; bin < BINS; bin++) {
        double neighbours =
            variance(Math.max(0, bin - 1), t) + variance(Math.min(BINS - 1, bin + 1), t);
        cost[bin][t] =
            mass(bin)
                * mass(bin)
                * (variance(bin, t) + FROM_NEIGHBOURS * neighbours + 1e-12)
                / (scale * scale);
      }
    }
    Arrays.fill(emphasis, 1);
    for (int round = 0; round < ROUNDS; round++) {
      shareOut();
      for (int t = 0; t < payoff.tranches; t++) {
        double error = 0;
        for (int bin = 0; bin < BINS; bin++) {
          error += cost[bin][t] / share[bin];
        }
        emphasis[t] *= error;
      }
    }
    shareOut();
  }

  /** Takes another's allocation. */
  public void follow(FactorStrata other) {
    System.arraycopy(other.share, 0, share, 0, BINS);
  }

  /** The chance of a bin. */
  public static double mass(int bin) {
    return BELOW[bin + 1] - BELOW[bin];
  }

  /**
   * What the Latin hypercube leaves of the variance. It removes the part that is linear in the
   * defaults, which is least when the loss is all or nothing, where the variance reaches m (1 - m).
   */
  private double variance(int bin, int t) {
    double variance = Math.max(0, square[bin][t] - mean[bin][t] * mean[bin][t]);
    double most = mean[bin][t] * (1 - mean[bin][t]);
    // On many loans a wide tranche is never all or nothing, so its deviation is measured against
    // its mean.
    return variance
        * Math.min(
            1, variance / (payoff.waterfall == null ? Math.max(1e-12, most) : most * most + 1e-24));
  }

  private void shareOut() {
    double total = 0;
    for (int bin = 0; bin < BINS; bin++) {
      double sum = 0;
      for (int t = 0; t < payoff.tranches; t++) {
        sum += emphasis[t] * cost[bin][t];
      }
      share[bin] = Math.sqrt(sum);
      total += share[bin];
    }
    for (int bin = 0; bin < BINS; bin++) {
      share[bin] =
          (1 - BY_PROBABILITY - EVENLY) * share[bin] / total
              + BY_PROBABILITY * mass(bin)
              + EVENLY / BINS;
    }
  }

  /**
   * Writes rising factors, as {@link #drawBin} does, for a count of paths, with weights that add up
   * to the count.
   */
  public void draw(long seed, int count, double[] factors, double[] weights) {
    double cumulative = 0;
    int from = 0;
    for (int bin = 0; bin < BINS; bin++) {
      cumulative += share[bin];
      int to = bin + 1 + (int) Math.round(cumulative * (count - BINS));
      drawBin(bin, seed, from, to - from, count * mass(bin), factors, weights);
      from = to;
    }
  }

  /** The standard normal factor that lies a share of the way through a bin's probability. */
  public static double factor(int bin, double share) {
    return Normal.quantile(Math.clamp(BELOW[bin] + share * mass(bin), 1e-16, 1 - 1e-16));
  }
}
