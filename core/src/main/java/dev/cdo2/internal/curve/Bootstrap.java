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

  /** The same swaps on one flat hazard rate, for quoted spreads. */
  private final StandardCds[] flat;

  private final int[] months;
  private final double[] shocked;
  private final QuickFit quick;

  Bootstrap(double[] tenors, LocalDate today, CdsRoll roll, ZeroCurve discount) {
    months = Arrays.stream(tenors).mapToInt(years -> (int) Math.round(12 * years)).toArray();
    nodes = new double[months.length];
    hazards = new double[months.length];
    shocked = new double[months.length];
    swaps = new StandardCds[months.length];
    flat = swaps.clone();
    for (int k = 0; k < months.length; k++) {
      LocalDate maturity = roll.maturity(today, Period.ofMonths(months[k]));
      if (!maturity.isAfter(today)) {
        throw Checks.invalid(
            "the %s CDS matured on %s; leave that tenor out", CdsDates.label(months[k]), maturity);
      }
      Timeline timeline = Schedule.toMaturity(maturity).build().timeline(Optional.of(today));
      nodes[k] = CdsDates.years(today, CdsDates.businessDay(maturity, 1, Set.of()).plusDays(1));
      swaps[k] = new StandardCds(timeline, Arrays.copyOf(nodes, k), discount);
      flat[k] = new StandardCds(timeline, new double[0], discount);
    }
    quick = new QuickFit(swaps, discount);
  }

  /**
   * Fits upfronts in percent, or spreads in basis points, which are quoted spreads if there is a
   * coupon. From the first rate that is 0, very high or impossible, the swaps are valued piece by
   * piece.
   */
  void fit(double[] quotes, boolean upfronts, double couponBp, double recovery) {
    boolean bySeries = true;
    for (int k = 0; k < swaps.length; k++) {
      double coupon = 1e-4 * (upfronts || couponBp > 0 ? couponBp : Curves.spread(quotes[k]));
      double upfront =
          upfronts
              ? Curves.upfront(quotes[k]) / 100
              : couponBp > 0 ? converted(k, Curves.spread(quotes[k]), coupon, 1 - recovery) : 0;
      hazards[k] = bySeries ? quick.solve(k, hazards, 1 - recovery, coupon, upfront) : -1;
      if (hazards[k] < 0) {
        bySeries = false;
        swaps[k].fix(hazards);
        hazards[k] = solve(swaps[k], k, 1 - recovery, coupon, upfront, quotes[k]);
      }
    }
  }

  /** The upfront that a quoted spread stands for. */
  private double converted(int k, double spreadBp, double coupon, double loss) {
    flat[k].fix(hazards);
    return flat[k].value(solve(flat[k], k, loss, 1e-4 * spreadBp, 0, spreadBp), loss, coupon, 0)
        / flat[k].atSettlement(0, 1);
  }

  /** At a tenor, in basis points, on the {@link #hazards} as they stand. */
  double parSpread(int k, double recovery) {
    swaps[k].fix(hazards);
    swaps[k].value(hazards[k], 0, 0, 0);
    return 1e4 * (1 - recovery) * swaps[k].legs.protection / swaps[k].legs.annuity;
  }

  /** Fits the par spreads of the curve last fitted, after a shock. */
  void shock(Shock shock, double recovery) {
    for (int k = 0; k < swaps.length; k++) {
      double spread = parSpread(k, recovery);
      double moved =
          shock.scale * spread
              + (shock.quote == Shock.EVERY_QUOTE || shock.quote == k ? shock.bp : 0);
      shocked[k] =
          Math.max(
              0,
              k < shock.bpAt.length
                  ? moved + shock.scale * spread * (shock.scaleAt[k] - 1) + shock.bpAt[k]
                  : moved);
    }
    fit(shocked, false, 0, recovery);
  }

  /** The secant method, kept inside a bracket: the buyer's value rises with the hazard rate. */
  private double solve(
      StandardCds swap, int k, double loss, double coupon, double upfront, double quote) {
    double before = 0;
    double atBefore = swap.value(0, loss, coupon, upfront);
    if (atBefore > 1e-13) {
      throw Checks.invalid(
          "the %s quote of %s needs a negative hazard rate; raise it, or lower the quotes before it",
          CdsDates.label(months[k]), Checks.show(quote));
    }
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double hazard = atBefore > -1e-15 ? 0 : Math.max(1e-6, coupon);
    for (int step = 0; step < 200 && Math.abs(hazard - before) > 1e-13 * hazard; step++) {
      double value = swap.value(hazard, loss, coupon, upfront);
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
