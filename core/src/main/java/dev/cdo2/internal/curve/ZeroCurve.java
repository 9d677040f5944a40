package dev.cdo2.internal.curve;

import dev.cdo2.internal.input.Curves;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.market.DiscountCurve;

/** A discount curve whose rates move in place. */
public final class ZeroCurve {
  private final double[] times;
  private final double[] rates;
  private long version;

  public ZeroCurve(DiscountCurve curve) {
    times = curve.times();
    rates = curve.zeroRates();
  }

  /** Checks the rates, then takes them. */
  public void set(double[] newRates) {
    Curves.sameLength(newRates, rates.length);
    Curves.zeroRates(newRates);
    System.arraycopy(newRates, 0, rates, 0, rates.length);
    version++;
  }

  long version() {
    return version;
  }

  public double discountFactor(double time) {
    return Math.exp(-time * LinearCurve.at(time, times, rates));
  }
}
