package dev.cdo2.internal.paths;

import dev.cdo2.internal.lattice.FactorStrata;
import java.util.Arrays;

/**
 * Shares blocks of paths among the dates and the bins of the factor. A name's risk arises where a
 * tranche's loss changes with the factor, on the dates that its value rests on.
 */
final class DateFactorStrata {
  static final DateFactorStrata NONE = new DateFactorStrata(new double[0]);

  /**
   * The share of each date's blocks that goes by probability, and evenly, in case the pilot missed
   * something.
   */
  private static final double BY_PROBABILITY = 0.15;

  private static final double EVENLY = 0.02;

  /** The share of the blocks that goes evenly to the dates, for the risk to single quotes. */
  private static final double TO_EVERY_DATE = 0.1;

  private static final int BINS = FactorStrata.BINS;

  /**
   * At {@code date * BINS + bin}: the share of the blocks that goes to the cells before; then 1.
   */
  private final double[] below;

  private DateFactorStrata(double[] below) {
    this.below = below;
  }

  /**
   * @param loss by date, bin and tranche: a pilot's mean loss
   * @param weight by tranche and date: how much its value rests on that loss
   */
  static DateFactorStrata of(double[][][] loss, double[][] weight) {
    double[][] need = new double[loss.length][BINS];
    for (int t = 0; t < weight.length; t++) {
      double total = Double.MIN_NORMAL;
      for (int cell = 0; cell < loss.length * BINS; cell++) {
        total += weight[t][cell / BINS] * change(loss[cell / BINS], cell % BINS, t);
      }
      for (int cell = 0; cell < loss.length * BINS; cell++) {
        need[cell / BINS][cell % BINS] +=
            weight[t][cell / BINS]
                * change(loss[cell / BINS], cell % BINS, t)
                / total
                / weight.length;
      }
    }
    double[] below = new double[loss.length * BINS + 1];
    for (int cell = 0; cell < loss.length * BINS; cell++) {
      double[] own = need[cell / BINS];
      double sum = Arrays.stream(own).sum();
      double inDate =
          own[cell % BINS] / (sum + Double.MIN_NORMAL)
              + BY_PROBABILITY * FactorStrata.mass(cell % BINS)
              + EVENLY / BINS;
      below[cell + 1] = below[cell] + (sum + TO_EVERY_DATE / loss.length) * inDate;
    }
    double total = below[below.length - 1];
    return new DateFactorStrata(Arrays.stream(below).map(share -> share / total).toArray());
  }

  private static double change(double[][] byBin, int bin, int tranche) {
    return FactorStrata.mass(bin)
        * Math.abs(
            byBin[Math.min(BINS - 1, bin + 1)][tranche] - byBin[Math.max(0, bin - 1)][tranche]);
  }

  /**
   * One block's place.
   *
   * @param x the standard normal factor
   * @param weight what makes the mean over uniform numbers the sum over dates of the integral over
   *     the factor
   */
  record Point(int date, double x, double weight) {}

  Point at(double uniform) {
    int found = Arrays.binarySearch(below, uniform);
    int cell = Math.min(below.length - 2, found >= 0 ? found : -found - 2);
    double share = below[cell + 1] - below[cell];
    return new Point(
        cell / BINS,
        FactorStrata.factor(cell % BINS, (uniform - below[cell]) / share),
        FactorStrata.mass(cell % BINS) / share);
  }
}
