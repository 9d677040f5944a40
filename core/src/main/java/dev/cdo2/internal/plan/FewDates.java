package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.DatedLoss;
import dev.cdo2.internal.engine.IntegratedLoss;
import dev.cdo2.internal.engine.LossEngine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.integral.FactorIntegral;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's table from its terms' integrals on as few dates as the tolerance needs, with a {@link
 * DateEstimate} for the rest.
 *
 * <p>Where the estimate's error is near what is allowed, the table is a blend of that estimate and
 * the next, so a price does not jump when the market makes one more date necessary.
 */
public final class FewDates implements LossEngine {
  /**
   * More tranches than this are a grid that reads a law from their differences, which needs every
   * date.
   */
  private static final int MOST_TRANCHES = 30;

  /** The blend runs from the allowed error to this share above it. */
  private static final double BLEND = 0.2;

  /**
   * If the terms' errors together pass this many times the tolerance, as when they nearly cancel,
   * all are tightened, up to twice.
   */
  private static final double MOST_ERROR = 4;

  private static final double[] STRICTNESS = {1, 0.25, 0.04};

  /**
   * Slopes under a skew take a pass through its laws, so they take only the first so many of the
   * dates.
   */
  private static final int SLOPE_DATES = 7;

  private final DatedLoss sum;
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final double tolerance;
  private final int dates;
  private final SpreadErrors errors;
  private final @Nullable DateEstimate estimate;
  private final DatedRisk risk;

  /** The dates that have been integrated since the start, and their losses. */
  private final boolean[] integrated;

  private final Losses exact;
  private final boolean overlapping;
  private final double[] sums;
  private final double[] realised;

  /**
   * The terms are those of a payoff, and each is opened by the function. The caller closes the
   * result.
   *
   * @param slack how many times the tolerance the dates between may cost
   */
  public FewDates(
      ResolvedTrade payoff,
      List<Term> terms,
      double tolerance,
      double slack,
      Function<Problem, DatedLoss> open) {
    this.payoff = payoff;
    this.tolerance = tolerance;
    Problem first = terms.getFirst().problem();
    model = first.model();
    dates = model.dates;
    errors = new SpreadErrors(payoff.width, first.times());
    boolean smooth =
        dates >= 2 * DateInterpolation.WITH_THE_FIRST
            && payoff.loans.isEmpty()
            && !payoff.isBasket()
            && !payoff.hasShorts()
            && payoff.tranches <= MOST_TRANCHES;
    boolean underASkew = first.transform() != null && !payoff.isPlain();
    estimate = smooth ? new DateEstimate(payoff, terms, slack * tolerance) : null;
    integrated = new boolean[dates];
    exact = new Losses(payoff.values(dates) * (terms.getLast().side() + 1), payoff.tranches);
    overlapping =
        smooth
            && IntStream.range(0, payoff.tranches)
                .anyMatch(a -> IntStream.range(0, a).anyMatch(b -> overlap(payoff, a, b)));
    sums = new double[payoff.sums];
    realised = new double[payoff.tranches];
    sum = new TermSum(terms, open);
    risk =
        new DatedRisk(
            sum,
            payoff,
            model,
            first.transform() == null && estimate != null
                ? (slack == 1 ? estimate : new DateEstimate(payoff, terms, tolerance))
                : null,
            estimate == null || tolerance < FactorIntegral.DEFAULT_TOLERANCE
                ? null
                : underASkew && estimate.curve.nodes.length >= SLOPE_DATES
                    ? new SlopeDates(
                        first.times(), Arrays.stream(estimate.curve.nodes).limit(SLOPE_DATES))
                    : new SlopeDates(first.times()),
            this::integrated);
  }

  /** For one problem alone. */
  public static FewDates of(Problem problem, DatedLoss engine) {
    return new FewDates(
        problem.payoff(),
        Components.only(problem.model()).terms(0, _ -> problem),
        problem.tolerance(),
        1,
        _ -> engine);
  }

  private static boolean overlap(ResolvedTrade payoff, int a, int b) {
    double shared =
        Math.min(payoff.attach[a] + payoff.width[a], payoff.attach[b] + payoff.width[b])
            - Math.max(payoff.attach[a], payoff.attach[b]);
    return shared > 1e-9 * payoff.base;
  }

  @Override
  public void compute(Losses out) {
    run(false, out);
  }

  /** It takes every date, for one quote moves some dates and not others. */
  @Override
  public void repeat(Losses out) {
    run(true, out);
  }

  private void run(boolean again, Losses out) {
    long rows = sum.rows();
    payoff.lossesFrom(model.state.defaulted, model.severity, sums, realised);
    for (double strictness : STRICTNESS) {
      sum.start(again, strictness);
      risk.marketMoved();
      Arrays.fill(integrated, false);
      exact.converged = true;
      Arrays.fill(out.expected, 0);
      double left = again || estimate == null || !estimate.start() ? 1 : interpolate(estimate, out);
      if (left == 1) {
        Arrays.fill(out.isIntegrated, true);
      }
      for (int date = dates - 1; date >= 0 && left > 0; date--) {
        var _ = integrated(date);
      }
      for (int i = 0; i < out.expected.length && left > 0; i++) {
        out.expected[i] += left * exact.expected[i];
      }
      while (left < 1 && !keepRising(out)) {}
      System.arraycopy(exact.error, 0, out.error, 0, out.error.length);
      if (again
          || errors.worst(out, integrated, realised, true)
              <= MOST_ERROR * Math.max(tolerance, FactorIntegral.DEFAULT_TOLERANCE)) {
        break;
      }
    }
    double stated = errors.worst(out, integrated, realised, false);
    out.errorBound =
        stated == 0 || stated + tolerance <= SpreadErrors.PROMISE ? 0 : stated + tolerance;
    out.converged = exact.converged;

    out.rows = sum.rows() - rows;
    out.dates = 0;
    for (boolean each : integrated) {
      out.dates += each ? 1 : 0;
    }
  }

  /** A table that has one date's integral. */
  private double[] integrated(int date) {
    if (!integrated[date]) {
      sum.integrate(date, exact);
      integrated[date] = true;
    }
    return exact.expected;
  }

  /**
   * Adds the estimates that are good enough, each with its share of the blend; returns the share
   * that none took.
   */
  private double interpolate(DateEstimate from, Losses out) {
    Arrays.fill(out.isIntegrated, false);
    double left = 1;
    while (left > 0 && from.curve.count < from.curve.nodes.length) {
      out.isIntegrated[from.next()] = left == 1;
      from.add(integrated(from.next()));
      double taken =
          from.curve.count < from.fewest
              ? 0
              : left * Math.clamp(1 - (from.excess - 1) / BLEND, 0, 1);
      for (int i = 0; i < out.expected.length && taken > 0; i++) {
        out.expected[i] += taken * from.table[i];
      }
      left -= taken;
    }
    return left;
  }

  /**
   * Holds each interpolated loss between the one before it and the next that was integrated, unless
   * those two fall. A date that this would move far is integrated; and any that it would move, if
   * overlapping tranches must still add up. False if one was.
   */
  private boolean keepRising(Losses out) {
    int tranches = payoff.tranches;
    double[] table = out.expected;
    for (int t = 0; t < tranches; t++) {
      double allowed =
          overlapping
              ? 1e-12 * payoff.width[t]
              : DateEstimate.AT_ONE_DATE
                  / 2
                  * Objects.requireNonNull(estimate).tolerance
                  * errors.scale(table, t);
      for (int date = 1, next = 0; date < dates; date++) {
        while (next < date || !out.isIntegrated[next]) {
          next++;
        }
        int at = date * tranches + t;
        if (next > date && table[at - tranches] <= table[next * tranches + t]) {
          double held = Math.clamp(table[at], table[at - tranches], table[next * tranches + t]);
          if (Math.abs(held - table[at]) > allowed) {
            for (int first = date * tranches; first < table.length; first += dates * tranches) {
              System.arraycopy(integrated(date), first, table, first, tranches);
            }
            out.isIntegrated[date] = true;
            return false;
          }
          table[at] = held;
        } else if (next > date) {
          date = next;
        }
      }
    }
    return true;
  }

  @Override
  public boolean integrateEveryDate(Losses out) {
    for (int date = dates - 1; date >= 0; date--) {
      var _ = integrated(date);
    }
    System.arraycopy(exact.expected, 0, out.expected, 0, out.expected.length);
    return true;
  }

  @Override
  public boolean addGradient(int tranche, double[] byRow, double scale, Gradient out) {
    return risk.addGradient(tranche, byRow, scale, out);
  }

  @Override
  public boolean addJumps(Jumps out) {
    return risk.addJumps(out);
  }

  @Override
  public Optional<IntegratedLoss> integral() {
    return sum.integral();
  }

  @Override
  public void close() {
    sum.close();
  }
}
