package dev.cdo2.curve;

import dev.cdo2.input.Curves;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.math.LinearCurve;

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
