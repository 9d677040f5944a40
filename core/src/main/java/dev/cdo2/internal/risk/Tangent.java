package dev.cdo2.internal.risk;

import dev.cdo2.internal.quotes.QuoteLayout;

/** A trade's tranches to first order in every quote of a {@link QuoteLayout}, on one market. */
public final class Tangent {
  /** The {@link #weight} of a quote that the trade reads, and in which it has no slope. */
  public static final double NO_SLOPE = 1e30;

  /** By quote: the move, as a share of what is quoted, that 1 of it makes; 0 if it is not read. */
  public final double[] weight;

  /** By tranche and quote: the slope in the value to the buyer of protection. */
  public final double[][] slope;

  /**
   * By tranche and group: the value that a move of the whole of it would shift, to first order,
   * before anything cancels.
   */
  public final double[][] size;

  /** By tranche: the coupon of that value, as a rate. */
  public final double[] coupon;

  /** By tranche: the annuity that is lost, and the percent of upfront, for each unit gained. */
  public final double[] annuityPerProtection;

  public final double[] upfrontPerValue;

  public Tangent(QuoteLayout layout, int tranches) {
    weight = new double[layout.start[layout.groups]];
    slope = new double[tranches][weight.length];
    size = new double[tranches][layout.groups];
    coupon = new double[tranches];
    annuityPerProtection = new double[tranches];
    upfrontPerValue = new double[tranches];
  }

  public void copy(Tangent other) {
    System.arraycopy(other.weight, 0, weight, 0, weight.length);
    for (int t = 0; t < slope.length; t++) {
      System.arraycopy(other.slope[t], 0, slope[t], 0, weight.length);
      System.arraycopy(other.size[t], 0, size[t], 0, size[t].length);
      coupon[t] = other.coupon[t];
      annuityPerProtection[t] = other.annuityPerProtection[t];
      upfrontPerValue[t] = other.upfrontPerValue[t];
    }
  }
}
