package dev.cdo2.market;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Curves;

/** Continuously compounded zero rates, linear in the rate and flat outside the times. Immutable. */
public final class DiscountCurve {
  private final double[] times;
  private final double[] zeroRates;

  private DiscountCurve(double[] times, double[] zeroRates) {
    this.zeroRates = zeroRates.clone();
    this.times = Checks.times(times, zeroRates.length, 0);
    Curves.zeroRates(this.zeroRates);
  }

  /** One rate for all times: 0.04 is 4%. */
  public static DiscountCurve flat(double zeroRate) {
    return new DiscountCurve(new double[] {1}, new double[] {zeroRate});
  }

  /** Zero rates at rising times in years. */
  public static DiscountCurve ofZeroRates(double[] times, double[] zeroRates) {
    return new DiscountCurve(times, zeroRates);
  }

  /** The times of the rates, in years. */
  public double[] times() {
    return times.clone();
  }

  /** A copy of the rates, in the form that an update of this curve takes. */
  public double[] zeroRates() {
    return zeroRates.clone();
  }
}
