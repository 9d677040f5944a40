package dev.cdo2.trade;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import java.util.Arrays;

/** When the premium is paid. Immutable. */
public final class Schedule {
  private final double[] times;

  private Schedule(double[] times) {
    this.times = times;
  }

  /**
   * Equal periods in exact year fractions, counted back from maturity, so that the first is short
   * when they do not fit.
   */
  public static Schedule ofYears(double years, int paymentsPerYear) {
    Checks.between("years", years, 1e-4, Limits.YEARS, "give the time to maturity");
    Checks.between("paymentsPerYear", paymentsPerYear, 1, 366, "quarterly is 4");
    int count = (int) Math.ceil(years * paymentsPerYear - 1e-6);
    Limits.count("payment dates", count, Limits.DATES);
    double[] times = new double[count];
    Arrays.setAll(times, i -> years - (count - 1.0 - i) / paymentsPerYear);
    return new Schedule(times);
  }

  /** A single payment, at a time in years. */
  public static Schedule ofOnePeriod(double years) {
    return new Schedule(
        new double[] {
          Checks.between("years", years, 1e-4, Limits.YEARS, "give a time from today")
        });
  }

  /** The ends of the periods, in years from today. */
  public double[] times() {
    return times.clone();
  }
}
