package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.internal.math.Roots;
import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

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

  /**
   * The curve that reprices overnight index swaps of rising tenors, which start on the valuation
   * date and pay the given fixed rates yearly, Act/360, modified following.
   *
   * @throws InvalidInputException if the tenors do not rise, or no zero rate fits a swap
   */
  public static DiscountCurve ofOisRates(
      LocalDate valuationDate, List<Period> tenors, double[] fixedRates) {
    Curves.zeroRates(fixedRates);
    double[] times =
        Checks.times(
            tenors.stream()
                .mapToDouble(tenor -> CdsDates.years(valuationDate, swapDate(valuationDate, tenor)))
                .toArray(),
            fixedRates.length,
            1e-4);
    double[] zeroRates = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      int pillar = i;
      zeroRates[i] =
          Roots.between(
                  rate -> {
                    Arrays.fill(zeroRates, pillar, times.length, rate);
                    return new DiscountCurve(times, zeroRates)
                        .swapValue(valuationDate, tenors.get(pillar), fixedRates[pillar]);
                  },
                  -0.25,
                  0.5,
                  1e-15)
              .orElseThrow(
                  () ->
                      Checks.invalid(
                          "no zero rate fits the swap of tenor %s; check its rate against the others",
                          tenors.get(pillar).toString().substring(1)));
    }
    return new DiscountCurve(times, zeroRates);
  }

  private static LocalDate swapDate(LocalDate start, Period tenor) {
    return tenor.toTotalMonths() == 0
        ? CdsDates.businessDay(start.plus(tenor), 1, Set.of())
        : CdsDates.modifiedFollowing(start.plus(tenor), Set.of());
  }

  /** The floating leg less the fixed one, whose short period, if any, is the first. */
  private double swapValue(LocalDate start, Period tenor, double fixedRate) {
    LocalDate end = swapDate(start, tenor);
    double value = 1 - discountFactor(CdsDates.years(start, end));
    for (long months = tenor.toTotalMonths() - 12; end.isAfter(start); months -= 12) {
      LocalDate before = months > 0 ? swapDate(start, Period.ofMonths((int) months)) : start;
      value -=
          fixedRate
              * ChronoUnit.DAYS.between(before, end)
              / 360
              * discountFactor(CdsDates.years(start, end));
      end = before;
    }
    return value;
  }

  /** Today's value of 1 paid at a time in years. */
  public double discountFactor(double years) {
    return Math.exp(-years * LinearCurve.at(years, times, zeroRates));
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
