package dev.cdo2.internal.curve;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One live name of an index, and its curve under the index's factors. With several levels, that
 * curve gains their tenors. It allocates nothing.
 */
final class Constituent {
  private static final double[] NO_TIMES = {};

  final NameCurve own;
  final NameCurve scaled;
  final double weight;

  /** By level, on the name's own curve and for its weight: the protection leg and the annuity. */
  final double[] protection;

  final double[] annuity;

  private final Bootstrap bootstrap;

  /**
   * On the name's own curve, the swaps at the scaled one's tenors; and on that, the index's swaps.
   */
  private final SwapStrip toTenors;

  private final SwapStrip toLevels;

  /** By tenor, before scaling. */
  private final double[] spreadsBp;

  private final double[] hazards;

  /**
   * By tenor: the last level at or before it, its way from there to the next, and the first level
   * at or after it.
   */
  private final int[] before;

  private final double[] way;
  private final int[] after;
  private final double[] triedSpreads;
  private final double[] tried;
  private long readAt;

  /** The levels' tenors are in years, and rise with their maturities. */
  Constituent(
      HazardCurves curves,
      NameCurve own,
      double weight,
      double[] levelTenors,
      List<LocalDate> maturities) {
    this.own = own.want();
    this.weight = weight;
    double[] tenors =
        DoubleStream.concat(
                Arrays.stream(own.shape.pillars),
                Arrays.stream(levelTenors).filter(_ -> levelTenors.length > 1))
            .sorted()
            .distinct()
            .toArray();
    List<Period> periods = Arrays.stream(tenors).mapToObj(CdsDates::period).toList();
    spreadsBp = new double[tenors.length];
    hazards = new double[tenors.length];
    triedSpreads = new double[tenors.length];
    tried = new double[tenors.length];
    // A name that is quoted upfront stays so, for its recovery risk holds the upfronts.
    CreditCurve form =
        own.shape.form == CreditCurve.Form.UPFRONT
            ? CreditCurve.ofUpfronts(periods, spreadsBp, own.shape.couponBp)
            : CreditCurve.ofParSpreads(periods, spreadsBp);
    scaled = new NameCurve(curves, Credit.of(own.name, form, own.recovery()), own.shape.pillars);
    bootstrap = Objects.requireNonNull(scaled.shape.bootstrap);
    toTenors =
        Objects.requireNonNull(own.shape.bootstrap)
            .strip(Arrays.stream(tenors).mapToObj(curves::maturity).toList());
    toLevels = bootstrap.strip(maturities);
    protection = new double[levelTenors.length];
    annuity = new double[levelTenors.length];
    before = new int[tenors.length];
    way = new double[tenors.length];
    after = new int[tenors.length];
    double[] positions = IntStream.range(0, levelTenors.length).asDoubleStream().toArray();
    for (int k = 0; k < tenors.length; k++) {
      double position = LinearCurve.at(tenors[k], levelTenors, positions);
      before[k] = (int) position;
      way[k] = position - before[k];
      after[k] = (int) Math.ceil(position);
    }
  }

  boolean hasMoved() {
    return readAt != own.version;
  }

  /** Takes in the name's own curve. One that has defaulted has no legs. */
  void read() {
    readAt = own.version;
    Arrays.fill(protection, 0);
    Arrays.fill(annuity, 0);
    if (own.isDefaulted()) {
      return;
    }
    unscale(own.hazards, own.isAtPar(), spreadsBp, hazards);
    addLegs(hazards, weight, protection, annuity);
  }

  /**
   * Writes the par spreads and the hazard rates at its tenors, from the hazard rates at the name's
   * own.
   */
  private void unscale(double[] given, boolean atQuotes, double[] spreads, double[] rates) {
    if (atQuotes && own.quotes.length == spreads.length) {
      System.arraycopy(own.quotes, 0, spreads, 0, spreads.length);
    } else {
      toTenors.value(given);
      for (int k = 0; k < spreads.length; k++) {
        spreads[k] = toTenors.parSpreadBp(k, own.recovery());
      }
    }
    if (given.length != rates.length) {
      var _ = bootstrap.reaches(spreads, own.recovery());
    }
    System.arraycopy(
        given.length == rates.length ? given : bootstrap.hazards, 0, rates, 0, rates.length);
  }

  /**
   * Adds the change in its legs, and writes that in its cumulative hazards, if its own curve were
   * shocked and the factors were others. It moves nothing.
   */
  void tryMove(
      Shock shock,
      double[] factors,
      boolean byHazards,
      double[] times,
      double[] cumulative,
      double[] paid,
      double[] premium) {
    if (!shock.isNone()) {
      own.sample(shock, NO_TIMES, NO_TIMES, 0);
      unscale(Objects.requireNonNull(own.shape.bootstrap).hazards, false, triedSpreads, tried);
    }
    if (byHazards) {
      scaleHazards(shock.isNone() ? hazards : tried, factors, tried);
    } else {
      var _ = scaleSpreads(shock.isNone() ? spreadsBp : triedSpreads, factors, triedSpreads, tried);
    }
    addLegs(tried, weight, paid, premium);
    takeScaledFrom(paid, premium);
    for (int k = 0; k < tried.length; k++) {
      tried[k] -= scaled.hazards[k];
    }
    scaled.shape.sampleFitted(tried, times, cumulative, 0);
  }

  void takeScaledFrom(double[] paid, double[] premium) {
    addLegs(scaled.hazards, -weight, paid, premium);
  }

  void shockScaled(Shock shock) {
    readAt = own.version;
    scaled.setScenario(scaled.atOwnTenors(shock));
  }

  private void addLegs(double[] on, double weight, double[] paid, double[] premium) {
    toLevels.value(on);
    for (int j = 0; j < paid.length; j++) {
      paid[j] += weight * (1 - own.recovery()) * toLevels.protection[j];
      premium[j] += weight * toLevels.annuity[j];
    }
  }

  /**
   * Scales its par spreads, with lines between the levels' factors, and adds its legs. Returns
   * whether a curve has those spreads; if not, the legs are those of the nearest.
   */
  boolean scaleSpreads(double[] factors, double[] paid, double[] premium) {
    boolean reached = scaleSpreads(spreadsBp, factors, scaled.quotes, scaled.hazards);
    addLegs(scaled.hazards, weight, paid, premium);
    return reached;
  }

  private boolean scaleSpreads(double[] from, double[] factors, double[] spreads, double[] rates) {
    for (int k = 0; k < from.length; k++) {
      spreads[k] =
          Math.min(
              Curves.MOST_SPREAD_BP,
              from[k] * (factors[before[k]] + way[k] * (factors[after[k]] - factors[before[k]])));
    }
    boolean reached = bootstrap.reaches(spreads, own.recovery());
    System.arraycopy(bootstrap.hazards, 0, rates, 0, rates.length);
    return reached;
  }

  /** Scales its hazard rates up to each level's tenor from the one before, and adds its legs. */
  void addScaledHazards(double[] factors, double[] paid, double[] premium) {
    scaleHazards(hazards, factors, scaled.hazards);
    addLegs(scaled.hazards, weight, paid, premium);
  }

  private void scaleHazards(double[] from, double[] factors, double[] rates) {
    for (int k = 0; k < from.length; k++) {
      rates[k] = from[k] * factors[after[k]];
    }
  }

  /** Makes the last scaling its curve. */
  void publish(boolean byHazards) {
    boolean upfronts = scaled.shape.form == CreditCurve.Form.UPFRONT;
    if ((byHazards || upfronts) && !own.isDefaulted()) {
      bootstrap.strip.value(scaled.hazards);
      for (int k = 0; k < hazards.length; k++) {
        scaled.quotes[k] =
            upfronts
                ? bootstrap.strip.upfrontPercent(k, own.recovery(), scaled.shape.couponBp)
                : bootstrap.strip.parSpreadBp(k, own.recovery());
      }
    }
    scaled.derivedFrom(own);
  }
}
