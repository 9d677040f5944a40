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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Fits piecewise constant hazard rates to CDS quotes at a set of tenors, shortest first, without
 * allocating. Every name with these tenors shares it.
 */
final class Bootstrap {
  private static final int NONE = -1;

  /** Each segment's end: the day after its swap's last payment, as in QuantLib's ISDA helpers. */
  final double[] nodes;

  /** As last fitted. */
  final double[] hazards;

  /** The swaps at its own tenors. */
  final SwapStrip strip;

  final StandardCds[] swaps;
  private final @Nullable QuotedSpread[] conversions;
  private final Map<List<LocalDate>, SwapStrip> others = new HashMap<>();
  private final List<LocalDate> maturities;
  private final LocalDate today;
  private final ZeroCurve discount;
  private final int[] months;
  private final double[] shocked;

  Bootstrap(double[] tenors, LocalDate today, CdsRoll roll, ZeroCurve discount) {
    this.today = today;
    this.discount = discount;
    months = Arrays.stream(tenors).mapToInt(years -> (int) Math.round(12 * years)).toArray();
    maturities =
        Arrays.stream(months)
            .mapToObj(each -> roll.maturity(today, Period.ofMonths(each)))
            .toList();
    nodes = new double[months.length];
    hazards = new double[months.length];
    shocked = new double[months.length];
    swaps = new StandardCds[months.length];
    conversions = new QuotedSpread[months.length];
    for (int k = 0; k < months.length; k++) {
      LocalDate maturity = maturities.get(k);
      if (!maturity.isAfter(today)) {
        throw Checks.invalid(
            "the %s CDS matured on %s; leave that tenor out", CdsDates.label(months[k]), maturity);
      }
      Timeline timeline = Schedule.toMaturity(maturity).build().timeline(Optional.of(today));
      nodes[k] = CdsDates.years(today, CdsDates.businessDay(maturity, 1, Set.of()).plusDays(1));
      swaps[k] = new StandardCds(timeline, Arrays.copyOf(nodes, k), discount);
    }
    strip = new SwapStrip(swaps, discount);
    others.put(maturities, strip);
  }

  /** Swaps to some rising maturities, on curves with these nodes. */
  SwapStrip strip(List<LocalDate> ends) {
    return others.computeIfAbsent(
        ends,
        _ ->
            new SwapStrip(
                ends.stream()
                    .map(end -> StandardCds.to(end, today, nodes, discount))
                    .toArray(StandardCds[]::new),
                discount));
  }

  /**
   * Fits upfronts in percent, or spreads in basis points, which are quoted spreads if there is a
   * coupon; or refuses them.
   */
  void fit(double[] quotes, boolean upfronts, double couponBp, double recovery) {
    int missed = fitNearest(quotes, upfronts, couponBp, recovery);
    if (missed == NONE) {
      return;
    }
    throw hazards[missed] == 0
        ? Checks.invalid(
            "the %s quote of %s needs a negative hazard rate; raise it, or lower the quotes before it",
            CdsDates.label(months[missed]), Checks.show(quotes[missed]))
        : Checks.invalid(
            "no hazard rate reaches the %s quote of %s at a recovery of %s; lower the quote or the recovery",
            CdsDates.label(months[missed]), Checks.show(quotes[missed]), Checks.show(recovery));
  }

  /** Fits par spreads as nearly as hazard rates can, and returns whether it reached them all. */
  boolean reaches(double[] spreadsBp, double recovery) {
    return fitNearest(spreadsBp, false, 0, recovery) == NONE;
  }

  /**
   * Returns the first quote that no rate reaches. From the first rate that is 0, very high or
   * impossible, the swaps are valued piece by piece.
   */
  private int fitNearest(double[] quotes, boolean upfronts, double couponBp, double recovery) {
    boolean bySeries = true;
    int missed = NONE;
    for (int k = 0; k < swaps.length; k++) {
      double coupon = 1e-4 * (upfronts || couponBp > 0 ? couponBp : Curves.spread(quotes[k]));
      double upfront =
          upfronts
              ? Curves.upfront(quotes[k]) / 100
              : couponBp > 0
                  ? conversion(k).upfront(Curves.spread(quotes[k]), couponBp, recovery)
                  : 0;
      hazards[k] = bySeries ? strip.solve(k, hazards, 1 - recovery, coupon, upfront) : -1;
      if (hazards[k] < 0) {
        bySeries = false;
        swaps[k].fix(hazards);
        double found = swaps[k].solve(1 - recovery, coupon, upfront);
        hazards[k] = Math.clamp(found, 0, StandardCds.HIGHEST_HAZARD);
        missed = missed == NONE && hazards[k] != found ? k : missed;
      }
    }
    return missed;
  }

  private QuotedSpread conversion(int k) {
    QuotedSpread found = conversions[k];
    if (found == null) {
      found = new QuotedSpread(maturities.get(k), today, discount);
      conversions[k] = found;
    }
    return found;
  }

  /** Fits the par spreads of the curve last fitted, after a shock. */
  void shock(Shock shock, double recovery) {
    strip.value(hazards);
    for (int k = 0; k < swaps.length; k++) {
      shocked[k] = shock.moved(strip.parSpreadBp(k, recovery), k);
    }
    fit(shocked, false, 0, recovery);
  }
}
