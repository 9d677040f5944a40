package dev.cdo2.pricing;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.valuation.Correction;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.Timeline;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The prices of a trade's parent tranches. Money is in the unit of the notionals. A pricer
 * overwrites a result, so one may be reused; it is not thread-safe.
 *
 * <p>Tranches are addressed by their position in the trade, and dates by theirs in the schedule,
 * both from 0. Any other position throws an {@link IndexOutOfBoundsException}.
 */
public final class Result {
  final ResolvedTrade payoff;
  private final Timeline timeline;
  private final List<Tranche> terms;
  private final Legs[] legs;
  private final double[] expectedLoss;
  private final double[] standardErrorBp;
  @Nullable Correction correction;
  private long paths;
  private double errorBound;
  private boolean errorStale;
  private String engineReason = "";
  private Engine engine = Engine.NAP;
  private Backend backend = Backend.SCALAR;
  private List<String> warnings = List.of();

  Result(Valuation valuation) {
    payoff = valuation.payoff();
    timeline = valuation.market().schedule.timeline;
    terms = valuation.trade().tranches();
    legs = terms.stream().map(_ -> new Legs()).toArray(Legs[]::new);
    expectedLoss = new double[dateCount() * legs.length];
    standardErrorBp = new double[legs.length];
  }

  void fill(Valuation valuation) {
    Losses losses = valuation.losses();
    Discounting schedule = valuation.market().schedule;
    for (int date = 0, at = 0; date < schedule.times.length; date++) {
      if (schedule.endsPeriod(date)) {
        System.arraycopy(losses.expected, date * legs.length, expectedLoss, at, legs.length);
        at += legs.length;
      }
    }
    System.arraycopy(valuation.standardErrorBp(), 0, standardErrorBp, 0, legs.length);
    for (int t = 0; t < legs.length; t++) {
      valuation.legs(t, losses.expected, legs[t]);
    }
    paths = valuation.paths();
    correction = valuation.correction();
    engineReason = valuation.reason();
    engine = valuation.engine();
    errorBound = valuation.errorBound();
    errorStale = valuation.isErrorStale();
    backend = valuation.backend();
    warnings = valuation.warnings();
  }

  private int checked(int tranche) {
    return Checks.position("tranche", tranche, legs.length);
  }

  /** Why the engine was chosen, as a clause for people. */
  public String engineReason() {
    return engineReason;
  }

  /**
   * Whether {@code AUTO} has corrected the engine by one simulation, whose value it gives on the
   * market of that simulation.
   */
  public boolean isCorrected() {
    return correction != null;
  }

  /**
   * The paths or scenarios that were sampled for this price or for its {@linkplain #isCorrected
   * correction}; otherwise 0.
   */
  public long paths() {
    return paths;
  }

  /**
   * Whether a name has defaulted since {@link #errorBound} was found, or the market has moved so
   * far that it may no longer hold or, under {@code AUTO}, has passed the tolerance. {@link
   * Pricer#measureError} finds it again.
   */
  public boolean isErrorBoundStale() {
    return errorStale;
  }

  /**
   * The largest error to expect from the engine's approximation, as a share of a spread; 0 for
   * {@code MC}. For {@code EXACT} it is 0 while every spread is within 0.05% or 0.02 bp, and
   * otherwise the error left on this market. For {@code CONVOLUTION} under {@code AUTO} it is three
   * standard errors of a simulation of this deal, plus the difference from that unless it is
   * {@linkplain #isCorrected corrected}, plus a bound on the drift as the market has moved since.
   * For an engine that was named it is the worst that the engine has shown on deals like this,
   * until {@link Pricer#measureError} measures it.
   */
  public double errorBound() {
    return errorBound;
  }

  /** The engine that ran; never {@code AUTO}. */
  public Engine engine() {
    return engine;
  }

  /** The back end that ran; never {@code AUTO}. */
  public Backend backend() {
    return backend;
  }

  /** What a user should know before trusting these prices. */
  public List<String> warnings() {
    return warnings;
  }

  /** The number of parent tranches. */
  public int trancheCount() {
    return legs.length;
  }

  /** The number of payment dates. */
  public int dateCount() {
    return timeline.periods().size();
  }

  /** The periods, with their dates if the schedule has them. */
  public Timeline timeline() {
    return timeline;
  }

  /** What names that have already defaulted have cost the tranche, in money. */
  public double realisedLoss(int tranche) {
    return legs[checked(tranche)].realised;
  }

  /** What is left of the tranche's width today, in money. */
  public double outstanding(int tranche) {
    return legs[checked(tranche)].outstanding;
  }

  /** The end of a period, in years from today. */
  public double time(int date) {
    return timeline.periods().get(Checks.position("date", date, dateCount())).end();
  }

  /** The attachment point, in money. */
  public double attach(int tranche) {
    return terms.get(checked(tranche)).attach().amount(payoff.base);
  }

  /** The detachment point, in money. */
  public double detach(int tranche) {
    return terms.get(checked(tranche)).detach().amount(payoff.base);
  }

  /**
   * The original notional that is held, in money: the tranche's width unless it was booked with
   * another.
   */
  public double notional(int tranche) {
    return payoff.width[checked(tranche)] * payoff.holding[tranche];
  }

  /**
   * The expected loss up to a payment date, in money and not discounted; it includes the realised
   * loss. A date before maturity may be interpolated, and is then a guide to the legs: {@link
   * Pricer#expectedLosses} gives each date's own.
   */
  public double expectedLoss(int tranche, int date) {
    return expectedLoss[Checks.position("date", date, dateCount()) * legs.length + checked(tranche)]
        * payoff.holding[tranche];
  }

  /** The {@link #expectedLoss} at maturity, as a share of the tranche's {@link #notional}. */
  public double expectedLossShare(int tranche) {
    return expectedLoss(tranche, dateCount() - 1) / notional(tranche);
  }

  /**
   * The mean time in years until a unit of what is {@link #outstanding} is lost, written down or
   * matures; 0 once it is used up.
   */
  public double weightedAverageLife(int tranche) {
    return outstanding(tranche) == 0 ? 0 : legs[tranche].life / outstanding(tranche);
  }

  /** The present value of the losses to come, in money, whichever the side. */
  public double protectionLeg(int tranche) {
    return legs[checked(tranche)].protection();
  }

  /**
   * The present value of a premium of 100% a year, less what has accrued, in money, whichever the
   * side.
   */
  public double riskyAnnuity(int tranche) {
    return legs[checked(tranche)].annuity();
  }

  /** The coupon, in basis points a year, at which the two legs are equal; 0 once it is used up. */
  public double parSpreadBp(int tranche) {
    return legs[checked(tranche)].parSpreadBp();
  }

  /**
   * The standard error of a simulated or {@linkplain #isCorrected corrected} par spread, in basis
   * points; otherwise 0.
   */
  public double standardErrorBp(int tranche) {
    return standardErrorBp[checked(tranche)];
  }

  /**
   * The clean value to the holder, in money, after any agreed upfront that has still to be paid. A
   * tranche with no coupon is at par, and worth 0.
   */
  public double presentValue(int tranche) {
    return isAtPar(tranche)
        ? 0
        : legs[tranche].presentValue(terms.get(tranche).side(), couponBp(tranche));
  }

  /**
   * The fair clean upfront that the buyer of protection pays on the settlement date, in percent of
   * the outstanding notional, whichever the side. Negative when the seller pays.
   */
  public double upfrontPercent(int tranche) {
    return isAtPar(tranche) ? 0 : legs[tranche].upfrontPercent(couponBp(tranche));
  }

  /**
   * The coupon accrued up to the step-in date, in money, which the seller of protection refunds.
   */
  public double accrued(int tranche) {
    return 1e-4 * couponBp(tranche) * legs[tranche].accrued;
  }

  /**
   * What the buyer of protection pays on the settlement date, in money: the fair upfront less the
   * accrued.
   */
  public double cashAmount(int tranche) {
    return isAtPar(tranche) ? 0 : legs[tranche].upfront(couponBp(tranche)) - accrued(tranche);
  }

  private boolean isAtPar(int tranche) {
    return terms.get(checked(tranche)).couponBp().isEmpty();
  }

  private double couponBp(int tranche) {
    return terms.get(checked(tranche)).couponBp().orElse(0);
  }

  /** The engine and each tranche's par spread, for logs. The form may change. */
  @Override
  public String toString() {
    return IntStream.range(0, legs.length)
        .mapToObj(
            t ->
                String.format(
                    Locale.ROOT,
                    "%s - %s at %.2f bp",
                    terms.get(t).attach(),
                    terms.get(t).detach(),
                    parSpreadBp(t)))
        .collect(Collectors.joining(", ", "Result[" + engine + ": ", "]"));
  }

  /**
   * For each of the {@link #warnings}, a code that never changes, such as {@code arbitrage}. It
   * allocates.
   */
  public List<String> warningCodes() {
    return Warning.codes(warnings());
  }
}
