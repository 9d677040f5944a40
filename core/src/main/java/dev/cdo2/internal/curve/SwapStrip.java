package dev.cdo2.internal.curve;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The legs of some standard CDS, shortest first, on a curve of piecewise constant hazard rates. It
 * sums {@link SegmentSeries}, and a swap's legs over the earlier segments are mostly those of the
 * swap before it, and are then not summed again. It allocates nothing.
 */
final class SwapStrip {
  /**
   * By swap, as last {@linkplain #value valued}: its protection per unit of loss, and its clean
   * annuity.
   */
  final double[] protection;

  final double[] annuity;

  private final StandardCds[] swaps;
  private final ZeroCurve discount;

  /** By swap and segment. Swaps whose pieces in a segment are the same share its series. */
  private final SegmentSeries[][] series;

  private final SegmentSeries[] distinct;

  /** By swap: the first segment whose series is not that of the swap before. */
  private final int[] firstOwn;

  /** By segment: the legs before it, and the chance of being alive at its start. */
  private final double[] paidBefore;

  private final double[] premiumBefore;
  private final double[] survival;
  private long discountVersion = -1;

  SwapStrip(StandardCds[] swaps, ZeroCurve discount) {
    this.swaps = swaps;
    this.discount = discount;
    Map<List<StandardCds.Piece>, SegmentSeries> known = new LinkedHashMap<>();
    series = new SegmentSeries[swaps.length][];
    firstOwn = new int[swaps.length];
    for (int k = 0; k < swaps.length; k++) {
      series[k] = new SegmentSeries[swaps[k].lastSegment + 1];
      for (int j = 0; j < series[k].length; j++) {
        series[k][j] = known.computeIfAbsent(swaps[k].piecesIn(j), SegmentSeries::new);
      }
      while (k > 0
          && firstOwn[k] < swaps[k - 1].lastSegment
          && series[k][firstOwn[k]].equals(series[k - 1][firstOwn[k]])) {
        firstOwn[k]++;
      }
    }
    distinct = known.values().toArray(SegmentSeries[]::new);
    protection = new double[swaps.length];
    annuity = new double[swaps.length];
    survival = new double[series[swaps.length - 1].length];
    paidBefore = new double[survival.length];
    premiumBefore = new double[survival.length];
    survival[0] = 1;
  }

  /**
   * Sums swap k's legs up to its last segment, just after those of the swap before it; false if the
   * series do not reach.
   */
  private boolean sumEarlier(int k, double[] hazards) {
    if (discountVersion != discount.version()) {
      discountVersion = discount.version();
      for (SegmentSeries each : distinct) {
        each.read(discount);
      }
    }
    for (int j = firstOwn[k]; j < swaps[k].lastSegment; j++) {
      SegmentSeries through = series[k][j];
      if (!through.reaches(hazards[j])) {
        return false;
      }
      through.value(hazards[j]);
      paidBefore[j + 1] = paidBefore[j] + survival[j] * through.protection;
      premiumBefore[j + 1] = premiumBefore[j] + survival[j] * through.annuity;
      survival[j + 1] = survival[j] * Math.exp(-hazards[j] * through.length);
    }
    return true;
  }

  /**
   * The hazard rate of swap k's last segment, or -1 if the series do not reach it. Every swap
   * before it must just have been fitted here.
   */
  double solve(int k, double[] hazards, double loss, double coupon, double upfront) {
    if (!sumEarlier(k, hazards)) {
      return -1;
    }
    int last = swaps[k].lastSegment;
    double lacking =
        swaps[k].atSettlement(coupon, upfront)
            + coupon * premiumBefore[last]
            - loss * paidBefore[last];
    return series[k][last].solve(loss, coupon, lacking / survival[last]);
  }

  /**
   * Writes every swap's legs. From the first that the series do not reach, they are valued piece by
   * piece.
   */
  void value(double[] hazards) {
    boolean bySeries = true;
    for (int k = 0; k < swaps.length; k++) {
      int last = swaps[k].lastSegment;
      SegmentSeries own = series[k][last];
      bySeries = bySeries && sumEarlier(k, hazards) && own.reaches(hazards[last]);
      if (bySeries) {
        own.value(hazards[last]);
        protection[k] = paidBefore[last] + survival[last] * own.protection;
        annuity[k] =
            premiumBefore[last] + survival[last] * own.annuity + swaps[k].atSettlement(1, 0);
      } else {
        swaps[k].fix(hazards);
        swaps[k].value(hazards[last], 0, 0, 0);
        protection[k] = swaps[k].legs.protection;
        annuity[k] = swaps[k].legs.annuity;
      }
    }
  }

  /** Of a swap as last valued, in basis points. */
  double parSpreadBp(int k, double recovery) {
    return 1e4 * (1 - recovery) * protection[k] / annuity[k];
  }

  /** Likewise its clean upfront, in percent. */
  double upfrontPercent(int k, double recovery, double couponBp) {
    return 100
        * ((1 - recovery) * protection[k] - 1e-4 * couponBp * annuity[k])
        / settlementDiscount();
  }

  double settlementDiscount() {
    return swaps[0].atSettlement(0, 1);
  }
}
