package dev.cdo2.sweep;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.sweep.Ledger.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Holds the default engine's price of a deal, on vectors, to the scalar back end and to the ledger.
 */
public final class Sweep {
  /** What {@code exact} promises: a share of the spread, or else so many basis points. */
  private static final double PROMISE = 5e-4;

  private static final double PROMISED_BP = 0.02;

  private static final double STANDARD_ERRORS = 4.5;

  /** Where a loss is rare its standard error says little, so so many paths may differ wholly. */
  private static final double STRAY_PATHS = 6;

  /**
   * The share of a ledger's {@link Ledger#lumpiness} that is allowed, and the highest forward rate.
   */
  private static final double OF_LUMPINESS = 0.25;

  private static final double RATE = 0.12;

  /** Those of the pricer, where it simulates. */
  private static final long PATHS = 24_576;

  private static final long SCALAR_PATHS = 6_144;

  /** A simulation that checks convolution runs to this, which is as fine as a ledger can see. */
  private static final double TOLERANCE = 0.03;

  /** A miss may be chance, so it counts only if this many times the paths show it too. */
  private static final int TO_CONFIRM = 16;

  private final MixedDeal deal;
  private final Result result;

  /** Prices the deal. */
  public Sweep(MixedDeal deal) {
    this.deal = deal;
    result =
        price(
            Pricer.builder(deal.trade, deal.market)
                .backend(Backend.SIMD)
                .paths(PATHS)
                .tolerance(TOLERANCE));
  }

  private static Result price(Pricer.Builder builder) {
    try (Pricer pricer = builder.build()) {
      return pricer.price();
    }
  }

  public Result result() {
    return result;
  }

  /** Each figure that misses the scalar back end's, or that of a ledger with so many paths. */
  public List<String> faults(int paths) {
    return Stream.concat(
            confirmed(times -> againstScalar(times * SCALAR_PATHS)),
            deal.hasLedger() ? confirmed(times -> againstLedger(times * paths)) : Stream.empty())
        .map(fault -> deal + " by " + result.engine() + ": " + fault)
        .toList();
  }

  private static Stream<String> confirmed(IntFunction<List<String>> check) {
    return check.apply(1).isEmpty() ? Stream.empty() : check.apply(TO_CONFIRM).stream();
  }

  private List<String> againstScalar(long paths) {
    Result scalar =
        price(
            Pricer.builder(deal.trade, deal.market)
                .continuing(result)
                .backend(Backend.SCALAR)
                .paths(paths)
                .seed(paths));
    boolean sampled = result.engine() == Engine.MC;
    List<String> faults = new ArrayList<>();
    for (int t = 0; t < result.trancheCount(); t++) {
      double spread = scalar.parSpreadBp(t);
      double allowed =
          sampled
              ? STANDARD_ERRORS * Math.hypot(result.standardErrorBp(t), scalar.standardErrorBp(t))
                  + 1e4 * STRAY_PATHS / (double) paths
              : 2
                  * Math.max(
                      PROMISED_BP,
                      Math.max(PROMISE, result.engine() == Engine.EXACT ? result.errorBound() : 0)
                          * Math.abs(spread));
      hold(faults, t, "spread against the scalar back end", result.parSpreadBp(t), spread, allowed);
    }
    return faults;
  }

  private List<String> againstLedger(int paths) {
    Ledger ledger = new Ledger(deal, paths, deal.seed + paths);
    double years = deal.terms.calendar.maturity();
    List<String> faults = new ArrayList<>();
    for (int t = 0; t < result.trancheCount(); t++) {
      // What the result says of its own error, as money of protection.
      double stated =
          Math.max(PROMISE, result.errorBound()) * Math.abs(result.protectionLeg(t))
              + 1e-4
                  * (PROMISED_BP + STANDARD_ERRORS * result.standardErrorBp(t))
                  * result.riskyAnnuity(t)
              + STRAY_PATHS * deal.terms.held / paths;
      double timing = OF_LUMPINESS * ledger.lumpiness(t);
      double inProtection = stated + RATE * timing;
      double inAnnuity =
          stated * years
              + timing
              + (result.paths() > 0
                  ? STANDARD_ERRORS
                      * ledger.mean(t, Figure.ANNUITY).standardError()
                      * Math.sqrt((double) paths / (double) result.paths())
                  : 0);
      double inValue = inProtection + 1e-4 * deal.terms.couponBp * inAnnuity;
      double perUnit = ledger.outstanding(t) == 0 ? 0 : 1 / ledger.outstanding(t);
      hold(
          faults,
          t,
          "outstanding",
          result.outstanding(t),
          ledger.outstanding(t),
          1e-8 * deal.terms.held);
      for (Figure figure : Figure.values()) {
        double allowed =
            switch (figure) {
              case PROTECTION -> inProtection;
              case ANNUITY -> inAnnuity;
              case VALUE -> inValue;
              case UPFRONT -> 100 * perUnit * inValue;
              case LIFE -> perUnit * inAnnuity;
            };
        Ledger.Mean mean = ledger.mean(t, figure);
        hold(
            faults,
            t,
            figure.name().toLowerCase(Locale.ROOT) + " against the ledger",
            priced(t, figure),
            mean.value(),
            allowed + STANDARD_ERRORS * mean.standardError());
      }
    }
    return faults;
  }

  private double priced(int tranche, Figure figure) {
    return switch (figure) {
      case PROTECTION -> result.protectionLeg(tranche);
      case ANNUITY -> result.riskyAnnuity(tranche);
      case VALUE -> result.presentValue(tranche);
      case UPFRONT -> result.upfrontPercent(tranche);
      case LIFE -> result.weightedAverageLife(tranche);
    };
  }

  private static void hold(
      List<String> faults,
      int tranche,
      String what,
      double value,
      double expected,
      double allowed) {
    if (!(Math.abs(value - expected) <= allowed)) {
      faults.add(
          String.format(
              Locale.ROOT,
              "tranche %d's %s is %.6g, not %.6g within %.2g",
              tranche + 1,
              what,
              value,
              expected,
              allowed));
    }
  }
}
