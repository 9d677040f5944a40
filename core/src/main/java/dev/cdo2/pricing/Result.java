package dev.cdo2.pricing;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.deal.Structure;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Timeline;
import dev.cdo2.trade.Tranche;
import dev.cdo2.valuation.Valuation;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * The prices of a trade's parent tranches, by their position in the trade. Money is in the unit of
 * the notionals. A pricer overwrites a result, so one may be reused; it is not thread-safe.
 */
public final class Result {
  final Structure structure;
  private final double[] times;
  private final double[] expectedLoss;
  private final double[] protectionLeg;
  private final double[] riskyAnnuity;
  private final double[] standardErrorBp;
  private final List<Tranche> terms;
  private long paths;
  private double errorBound;
  private String engineReason = "";
  private Engine engine = Engine.NAP;
  private Backend backend = Backend.SCALAR;
  private List<String> warnings = List.of();

  private final Timeline timeline;
  private final double[] realisedLoss;
  private final double[] outstanding;
  private final double[] premiumBase;
  private double settlementDiscount;

  Result(Structure structure, Timeline timeline, List<Tranche> terms) {
    this.structure = structure;
    this.timeline = timeline;
    times = timeline.times();
    realisedLoss = new double[terms.size()];
    outstanding = new double[terms.size()];
    premiumBase = new double[terms.size()];
    this.terms = terms;
    expectedLoss = new double[times.length * terms.size()];
    protectionLeg = new double[terms.size()];
    riskyAnnuity = new double[terms.size()];
    standardErrorBp = new double[terms.size()];
  }

  void fill(Valuation valuation) {
    double[] table = valuation.table();
    System.arraycopy(table, 0, expectedLoss, 0, expectedLoss.length);
    for (int t = 0; t < protectionLeg.length; t++) {
      valuation.legs.value(t, table);
      protectionLeg[t] = valuation.legs.protection();
      riskyAnnuity[t] = valuation.legs.annuity();
      realisedLoss[t] = valuation.legs.realised[t];
      premiumBase[t] = valuation.legs.outstanding(t);
      outstanding[t] =
          Math.max(0, structure.width[t] - realisedLoss[t] - valuation.legs.writtenDown[t]);
      standardErrorBp[t] = valuation.losses.standardErrorBp[t];
    }
    settlementDiscount = valuation.market.settlementDiscount();
    paths = valuation.losses.paths;
    engineReason = valuation.reason();
    engine = valuation.engine();
    errorBound = valuation.errorBound;
    backend = valuation.backend;
    warnings = valuation.warnings();
  }

  /** Why the engine was chosen, as a clause for people. */
  public String engineReason() {
    return engineReason;
  }

  /** The paths or scenarios that were sampled; 0 if the engine sampled nothing. */
  public long paths() {
    return paths;
  }

  /**
   * The largest error that the engine's approximation has shown on deals like this, as a share of a
   * spread; 0 for {@code EXACT} and {@code MC}.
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
    return terms.size();
  }

  /** The number of payment dates. */
  public int dateCount() {
    return times.length;
  }

  /** The periods, with their dates if the schedule has them. */
  public Timeline timeline() {
    return timeline;
  }

  /** What names that have already defaulted have cost the tranche, in money. */
  public double realisedLoss(int tranche) {
    return realisedLoss[tranche];
  }

  /** What is left of the tranche's width today, in money. */
  public double outstanding(int tranche) {
    return outstanding[tranche];
  }

  /** The end of a period, in years from today. */
  public double time(int date) {
    return times[date];
  }

  /** The attachment point, in money. */
  public double attach(int tranche) {
    return terms.get(tranche).attach().amount(structure.base);
  }

  /** The detachment point, in money. */
  public double detach(int tranche) {
    return terms.get(tranche).detach().amount(structure.base);
  }

  /**
   * The expected loss up to a payment date, in money and not discounted; it includes the realised
   * loss.
   */
  public double expectedLoss(int tranche, int date) {
    return expectedLoss[
        Objects.checkIndex(date, times.length) * terms.size()
            + Objects.checkIndex(tranche, terms.size())];
  }

  /** The present value of the losses to come, in money, whichever the side. */
  public double protectionLeg(int tranche) {
    return protectionLeg[tranche];
  }

  /**
   * The present value of a premium of 100% a year, less what has accrued, in money, whichever the
   * side.
   */
  public double riskyAnnuity(int tranche) {
    return riskyAnnuity[tranche];
  }

  /** The coupon, in basis points a year, at which the two legs are equal; 0 once it is used up. */
  public double parSpreadBp(int tranche) {
    return riskyAnnuity[tranche] == 0 ? 0 : 1e4 * protectionLeg[tranche] / riskyAnnuity[tranche];
  }

  /** The standard error of a simulated par spread, in basis points; 0 from any other engine. */
  public double standardErrorBp(int tranche) {
    return standardErrorBp[tranche];
  }

  /**
   * The clean value to the holder, in money, after any agreed upfront. A tranche with no coupon is
   * at par, and worth 0.
   */
  public double presentValue(int tranche) {
    double value =
        valueToBuyer(tranche)
            - terms.get(tranche).upfrontPercent() / 100 * outstanding[tranche] * settlementDiscount;
    return terms.get(tranche).side() == Side.BUY ? value : 0 - value;
  }

  /**
   * The fair clean upfront that the buyer of protection pays on the settlement date, in percent of
   * the outstanding notional, whichever the side. Negative when the seller pays.
   */
  public double upfrontPercent(int tranche) {
    return riskyAnnuity[tranche] == 0 || outstanding[tranche] == 0
        ? 0
        : 100 * valueToBuyer(tranche) / settlementDiscount / outstanding[tranche];
  }

  /**
   * The coupon accrued up to the step-in date, in money, which the seller of protection refunds.
   */
  public double accrued(int tranche) {
    return 1e-4
        * terms.get(tranche).couponBp().orElse(0)
        * timeline.accrued()
        * premiumBase[tranche];
  }

  /**
   * What the buyer of protection pays on the settlement date, in money: the fair upfront less the
   * accrued.
   */
  public double cashAmount(int tranche) {
    return valueToBuyer(tranche) / settlementDiscount - accrued(tranche);
  }

  private double valueToBuyer(int tranche) {
    OptionalDouble coupon = terms.get(tranche).couponBp();
    return coupon.isEmpty()
        ? 0
        : protectionLeg[tranche] - 1e-4 * coupon.getAsDouble() * riskyAnnuity[tranche];
  }
}
