package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import java.time.Period;
import java.util.Arrays;
import java.util.List;

/** A name's chance of default over time, in the form in which it is quoted. Immutable. */
public final class CreditCurve {
  /** What a curve's quotes are. */
  public enum Form {
    /** One constant hazard rate, in defaults a year. */
    HAZARD,
    /** Cumulative default probabilities. */
    DEFAULT_PROBABILITY,
    /**
     * Par spreads of standard CDS, in basis points; or their quoted spreads, if the curve has a
     * coupon.
     */
    PAR_SPREAD,
    /**
     * Clean upfronts of standard CDS, in percent of the notional, paid by the buyer of protection.
     */
    UPFRONT,
    /** None: the name has defaulted. */
    DEFAULTED
  }

  private static final CreditCurve DEFAULTED =
      new CreditCurve(Form.DEFAULTED, new double[0], new double[0], 0);

  private final Form form;
  private final double[] times;
  private final double[] quotes;
  private final double couponBp;

  private CreditCurve(Form form, double[] times, double[] quotes, double couponBp) {
    this.form = form;
    this.times = times;
    this.quotes = quotes;
    this.couponBp = couponBp;
  }

  /**
   * A constant hazard rate: 0.01 is 1% a year.
   *
   * @throws InvalidInputException if it is negative or not finite
   */
  public static CreditCurve ofHazard(double rate) {
    return new CreditCurve(Form.HAZARD, new double[0], new double[] {Curves.hazard(rate)}, 0);
  }

  /**
   * Cumulative default probabilities at times in years. The hazard rate is constant between the
   * times, and the last one carries on beyond them.
   *
   * @throws InvalidInputException if the times do not rise, or the probabilities fall or are not
   *     from 0 to 1
   */
  public static CreditCurve ofDefaultProbabilities(double[] times, double[] probabilities) {
    double[] quotes = probabilities.clone();
    double[] checked = Checks.times(times, quotes.length, 1e-4);
    Curves.defaultProbabilities(checked, quotes);
    return new CreditCurve(Form.DEFAULT_PROBABILITY, checked, quotes, 0);
  }

  /**
   * Par spreads in basis points at rising tenors, bootstrapped as the ISDA standard model does.
   *
   * @throws InvalidInputException if the tenors do not rise, or a spread is negative
   */
  public static CreditCurve ofParSpreads(List<Period> tenors, double[] spreadsBp) {
    return ofQuotedSpreads(tenors, spreadsBp, 0);
  }

  /**
   * Quoted spreads in basis points at rising tenors, of CDS that pay the given coupon. Each stands
   * for the upfront at the one hazard rate at which it is par, as ISDA converts it. With a coupon
   * of 0 they are par spreads.
   *
   * @throws InvalidInputException if the tenors do not rise, or a spread or the coupon is negative
   */
  public static CreditCurve ofQuotedSpreads(
      List<Period> tenors, double[] spreadsBp, double couponBp) {
    return new CreditCurve(
        Form.PAR_SPREAD,
        years(tenors, spreadsBp.length),
        Arrays.stream(spreadsBp).map(Curves::spread).toArray(),
        Curves.spread(couponBp));
  }

  /**
   * Clean upfronts in percent at rising tenors, of CDS that pay the given coupon in basis points.
   *
   * @throws InvalidInputException if the tenors do not rise, or a quote or the coupon is out of
   *     range
   */
  public static CreditCurve ofUpfronts(
      List<Period> tenors, double[] upfrontsPercent, double couponBp) {
    return new CreditCurve(
        Form.UPFRONT,
        years(tenors, upfrontsPercent.length),
        Arrays.stream(upfrontsPercent).map(Curves::upfront).toArray(),
        Curves.spread(couponBp));
  }

  /** The curve of a name that has already defaulted. Its recovery is the realised one. */
  public static CreditCurve defaulted() {
    return DEFAULTED;
  }

  private static double[] years(List<Period> tenors, int values) {
    return Checks.times(
        tenors.stream().mapToDouble(tenor -> CdsDates.months(tenor) / 12.0).toArray(), values, 0);
  }

  /**
   * A curve of the same form and times with other quotes.
   *
   * @throws InvalidInputException if they are not as many, or are out of range
   */
  public CreditCurve withQuotes(double[] newQuotes) {
    Curves.sameLength(newQuotes, quotes.length);
    List<Period> tenors = Arrays.stream(times).mapToObj(CdsDates::period).toList();
    return switch (form) {
      case HAZARD -> ofHazard(newQuotes[0]);
      case DEFAULT_PROBABILITY -> ofDefaultProbabilities(times, newQuotes);
      case PAR_SPREAD -> ofQuotedSpreads(tenors, newQuotes, couponBp);
      case UPFRONT -> ofUpfronts(tenors, newQuotes, couponBp);
      case DEFAULTED -> this;
    };
  }

  /** What the quotes are. */
  public Form form() {
    return form;
  }

  /** The times or tenors of the quotes, in years; empty for a constant hazard rate. */
  public double[] times() {
    return times.clone();
  }

  /** A copy of the quotes, in the form that an update of this curve takes. */
  public double[] quotes() {
    return quotes.clone();
  }

  /** The coupon that goes with upfronts or quoted spreads, in basis points; otherwise 0. */
  public double couponBp() {
    return couponBp;
  }

  /** Whether another has the same form, coupon, times and quotes. */
  public boolean isQuotedAs(CreditCurve other) {
    return form() == other.form()
        && couponBp() == other.couponBp()
        && Arrays.equals(times(), other.times())
        && Arrays.equals(quotes(), other.quotes());
  }
}
