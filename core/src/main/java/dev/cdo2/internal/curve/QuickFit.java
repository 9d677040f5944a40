package dev.cdo2.internal.curve;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Fits a strip of standard CDS, shortest first, on {@link SegmentSeries}. A swap's legs over the
 * earlier segments are mostly those of the swap before it, and are then not summed again. It
 * allocates nothing.
 */
final class QuickFit {
  private final StandardCds[] swaps;
  private final ZeroCurve discount;

  /** By swap and segment. Swaps whose pieces in a segment are the same share its series. */
  private final SegmentSeries[][] series;

  private final SegmentSeries[] distinct;

  /** By swap: the first segment whose series is not that of the swap before. */
  private final int[] firstOwn;

  /** By segment: the legs before it, and the chance of being alive at its start. */
  private final double[] protection;

  private final double[] annuity;
  private final double[] survival;
  private long discountVersion = -1;

  QuickFit(StandardCds[] swaps, ZeroCurve discount) {
    this.swaps = swaps;
    this.discount = discount;
    Map<List<StandardCds.Piece>, SegmentSeries> known = new LinkedHashMap<>();
    series = new SegmentSeries[swaps.length][];
    firstOwn = new int[swaps.length];
    for (int k = 0; k < swaps.length; k++) {
      series[k] = new SegmentSeries[k + 1];
      for (int j = 0; j <= k; j++) {
        series[k][j] = known.computeIfAbsent(swaps[k].piecesIn(j), SegmentSeries::new);
      }
      while (firstOwn[k] < k - 1 && series[k][firstOwn[k]].equals(series[k - 1][firstOwn[k]])) {
        firstOwn[k]++;
      }
    }
    distinct = known.values().toArray(SegmentSeries[]::new);
    protection = new double[swaps.length];
    annuity = new double[swaps.length];
    survival = new double[swaps.length];
    survival[0] = 1;
  }

  /**
   * The hazard rate of swap k's own segment, or -1 if the series do not reach it. Every swap before
   * it must just have been fitted here.
   */
  double solve(int k, double[] hazards, double loss, double coupon, double upfront) {
    if (discountVersion != discount.version()) {
      discountVersion = discount.version();
      for (SegmentSeries each : distinct) {
        each.read(discount);
      }
    }
    for (int j = firstOwn[k]; j < k; j++) {
      SegmentSeries through = series[k][j];
      if (!through.reaches(hazards[j])) {
        return -1;
      }
      through.value(hazards[j]);
      protection[j + 1] = protection[j] + survival[j] * through.protection;
      annuity[j + 1] = annuity[j] + survival[j] * through.annuity;
      survival[j + 1] = survival[j] * Math.exp(-hazards[j] * through.length);
    }
    double lacking =
        swaps[k].atSettlement(coupon, upfront) + coupon * annuity[k] - loss * protection[k];
    return series[k][k].solve(loss, coupon, lacking / survival[k]);
  }
}
