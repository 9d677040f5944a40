package dev.cdo2.sweep;

import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.IndexLevel;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Works out what the market would quote for hazard rates that are known, by summing a swap's flows.
 */
final class Quotes {
  /** A standard CDS accrues half a day more on default. */
  static final double HALF_A_DAY = 0.5 / 360;

  private static final int[] TENORS = {1, 2, 3, 5};
  private static final int PIECES = 4;

  /** Where the hazard rate changes: the day after each swap's last payment. */
  final double[] nodes;

  private final List<LocalDate> maturities;
  private final List<Calendar> swaps;
  private final DoubleUnaryOperator discount;

  private record Swap(double protection, double annuity) {}

  Quotes(LocalDate today, DoubleUnaryOperator discount) {
    this.discount = discount;
    maturities = Arrays.stream(TENORS).mapToObj(years -> maturity(today, years)).toList();
    swaps = maturities.stream().map(day -> Calendar.standard(today, day)).toList();
    nodes =
        maturities.stream()
            .mapToDouble(day -> Calendar.years(today, Calendar.weekday(day).plusDays(1)))
            .toArray();
  }

  /** Three months after the last 20th of March or September, and then so many years. */
  static LocalDate maturity(LocalDate today, int years) {
    LocalDate roll = LocalDate.of(today.getYear(), 9, 20);
    while (roll.isAfter(today)) {
      roll = roll.minusMonths(6);
    }
    return roll.plusMonths(3).plusYears(years);
  }

  private Swap swap(int k, Hazards curve, double recovery) {
    Calendar dates = swaps.get(k);
    double protection = 0;
    double annuity =
        -dates.periods().getFirst().accrued() * discount.applyAsDouble(dates.settlement());
    double alive = 1;
    for (Calendar.Period period : dates.periods()) {
      double piece = (period.to() - period.from()) / PIECES;
      for (int i = 0; i < PIECES; i++) {
        double middle = period.from() + (i + 0.5) * piece;
        double later = curve.survival(middle + piece / 2);
        double ended = (alive - later) * discount.applyAsDouble(middle);
        protection += (1 - recovery) * ended;
        annuity += (period.accruedAt(middle) + HALF_A_DAY) * ended;
        alive = later;
      }
      annuity += period.accrual() * alive * discount.applyAsDouble(period.payment());
    }
    return new Swap(protection, annuity);
  }

  private double parBp(int k, Hazards curve, double recovery) {
    Swap swap = swap(k, curve, recovery);
    return 1e4 * swap.protection / swap.annuity;
  }

  private double upfrontPercent(int k, Hazards curve, double recovery, double couponBp) {
    Swap swap = swap(k, curve, recovery);
    return 100
        * (swap.protection - 1e-4 * couponBp * swap.annuity)
        / discount.applyAsDouble(swaps.get(k).settlement());
  }

  /** The par spread of the one hazard rate that gives the same upfront. */
  private double quotedBp(int k, Hazards curve, double recovery, double couponBp) {
    double wanted = upfrontPercent(k, curve, recovery, couponBp);
    DoubleFunction<Hazards> flat = rate -> new Hazards(new double[] {1}, new double[] {rate});
    double rate =
        root(h -> upfrontPercent(k, flat.apply(h), recovery, couponBp) - wanted, curve.rates()[k]);
    return parBp(k, flat.apply(rate), recovery);
  }

  /** By the secant method. */
  private static double root(DoubleUnaryOperator gap, double guess) {
    double x = guess;
    double step = 0.1 * guess;
    double before = gap.applyAsDouble(x);
    while (Math.abs(step) > 1e-8 * guess) {
      x += step;
      double now = gap.applyAsDouble(x);
      step *= now / (before - now);
      before = now;
    }
    return x;
  }

  CreditCurve curve(Features.Curve form, Hazards curve, double recovery, double couponBp) {
    List<Period> tenors = Arrays.stream(TENORS).mapToObj(Period::ofYears).toList();
    return switch (form) {
      case HAZARD -> CreditCurve.ofHazard(curve.rates()[0]);
      case PROBABILITIES ->
          CreditCurve.ofDefaultProbabilities(
              curve.ends(), each(k -> 1 - curve.survival(curve.ends()[k])));
      case PAR_SPREADS -> CreditCurve.ofParSpreads(tenors, each(k -> parBp(k, curve, recovery)));
      case QUOTED_SPREADS ->
          CreditCurve.ofQuotedSpreads(
              tenors, each(k -> quotedBp(k, curve, recovery, couponBp)), couponBp);
      case UPFRONTS ->
          CreditCurve.ofUpfronts(
              tenors, each(k -> upfrontPercent(k, curve, recovery, couponBp)), couponBp);
    };
  }

  private static double[] each(IntToDoubleFunction quote) {
    return IntStream.range(0, TENORS.length).mapToDouble(quote).toArray();
  }

  /** The curve whose par spreads are a multiple of another's. */
  Hazards scaled(Hazards curve, double recovery, double factor) {
    Hazards scaled = new Hazards(nodes, curve.rates().clone());
    IntStream.range(0, TENORS.length)
        .forEach(
            k -> {
              double wanted = factor * parBp(k, curve, recovery);
              scaled.rates()[k] =
                  root(
                      rate -> {
                        scaled.rates()[k] = rate;
                        return parBp(k, scaled, recovery) - wanted;
                      },
                      curve.rates()[k]);
            });
    return scaled;
  }

  /** The five-year level of an index of some names, as a price or as a par spread. */
  IndexLevel level(List<Name> names, boolean asPrice) {
    int k = TENORS.length - 1;
    List<Name> alive = names.stream().filter(name -> !name.defaulted()).toList();
    List<Swap> legs = alive.stream().map(name -> swap(k, name.hazards(), name.recovery())).toList();
    return asPrice
        ? IndexLevel.ofPrice(
            maturities.get(k),
            100
                - alive.stream()
                    .mapToDouble(name -> upfrontPercent(k, name.hazards(), name.recovery(), 500))
                    .average()
                    .orElseThrow(),
            500)
        : IndexLevel.ofParSpread(
            maturities.get(k),
            1e4
                * legs.stream().mapToDouble(Swap::protection).sum()
                / legs.stream().mapToDouble(Swap::annuity).sum());
  }
}
