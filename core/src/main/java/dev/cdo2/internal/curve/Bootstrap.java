package dev.cdo2.internal.curve;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.market.CdsRoll;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Timeline;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/**
 * Fits piecewise constant hazard rates to CDS quotes at a set of tenors, shortest first, without
 * allocating. Every name with these tenors shares it.
 */
final class Bootstrap {
  private static final double HIGHEST_HAZARD = 1000;

  /** Each segment's end: the day after its swap's last payment, as in QuantLib's ISDA helpers. */
  final double[] nodes;

  /** As last fitted. */
  final double[] hazards;

  final StandardCds[] swaps;

  private final int[] months;
  private final double[] shocked;
  private final QuickFit quick;

  Bootstrap(double[] tenors, LocalDate today, CdsRoll roll, ZeroCurve discount) {
    months = Arrays.stream(tenors).mapToInt(years -> (int) Math.round(12 * years)).toArray();
    nodes = new double[months.length];
    hazards = new double[months.length];
    shocked = new double[months.length];
    swaps = new StandardCds[months.length];
    for (int k = 0; k < months.length; k++) {
      LocalDate maturity = roll.maturity(today, Period.ofMonths(months[k]));
      if (!maturity.isAfter(today)) {
        throw Checks.invalid(
            "the %s CDS matured on %s; leave that tenor out", CdsDates.label(months[k]), maturity);
      }
      Timeline timeline = Schedule.toMaturity(maturity).build().timeline(Optional.of(today));
      nodes[k] = CdsDates.years(today, CdsDates.businessDay(maturity, 1, Set.of()).plusDays(1));
      swaps[k] = new StandardCds(timeline, Arrays.copyOf(nodes, k), discount);
    }
    quick = new QuickFit(swaps, discount);
  }

  /**
   * Fits par spreads in basis points, or, given a coupon, upfronts in percent. From the first rate
   * that is 0, very high or impossible, the swaps are valued piece by piece.
   */
  void fit(double[] quotes, boolean upfronts, double couponBp, double recovery) {
    boolean bySeries = true;
    for (int k = 0; k < swaps.length; k++) {
      double coupon = 1e-4 * (upfronts ? couponBp : Curves.spread(quotes[k]));
      double upfront = upfronts ? Curves.upfront(quotes[k]) / 100 : 0;
      hazards[k] = bySeries ? quick.solve(k, hazards, 1 - recovery, coupon, upfront) : -1;
      if (hazards[k] < 0) {
        bySeries = false;
        swaps[k].fix(hazards);
        hazards[k] = solve(k, 1 - recovery, coupon, upfront, quotes[k]);
      }
    }
  }

  /** Fits the par spreads of the curve last fitted, after a shock. */
  void shock(Shock shock, double recovery) {
    for (int k = 0; k < swaps.length; k++) {
      swaps[k].fix(hazards);
      swaps[k].value(hazards[k], 0, 0, 0);
      double spread = 1e4 * (1 - recovery) * swaps[k].legs.protection / swaps[k].legs.annuity;
      shocked[k] =
          Math.max(
              0,
              shock.scale * spread
                  + (shock.quote == Shock.EVERY_QUOTE || shock.quote == k ? shock.bp : 0));
    }
    fit(shocked, false, 0, recovery);
  }

  /** The secant method, kept inside a bracket: the buyer's value rises with the hazard rate. */
  private double solve(int k, double loss, double coupon, double upfront, double quote) {
    double before = 0;
    double atBefore = swaps[k].value(0, loss, coupon, upfront);
    if (atBefore > 1e-13) {
      throw Checks.invalid(
          "the %s quote of %s needs a negative hazard rate; raise it, or lower the quotes before it",
          CdsDates.label(months[k]), Checks.show(quote));
    }
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double hazard = atBefore > -1e-15 ? 0 : Math.max(1e-6, coupon);
    for (int step = 0; step < 200 && Math.abs(hazard - before) > 1e-13 * hazard; step++) {
      double value = swaps[k].value(hazard, loss, coupon, upfront);
      if (value < 0 && hazard >= HIGHEST_HAZARD) {
        throw Checks.invalid(
            "no hazard rate reaches the %s quote of %s at a recovery of %s; lower the quote or the recovery",
            CdsDates.label(months[k]), Checks.show(quote), Checks.show(1 - loss));
      }
      low = value < 0 ? hazard : low;
      high = value < 0 ? high : hazard;
      double next = hazard - value * (hazard - before) / (value - atBefore);
      before = hazard;
      atBefore = value;
      hazard =
          Math.min(
              HIGHEST_HAZARD,
              next >= low && next <= high ? next : Math.min(4 * hazard, (low + high) / 2));
    }
    return hazard;
  }
}
