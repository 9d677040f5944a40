package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import java.time.LocalDate;
import java.util.OptionalDouble;

/** What the market quotes for a credit index at one maturity. Immutable. */
public final class IndexLevel {
  /** What a level's quote is. */
  public enum Form {
    /** The par spread, in basis points. */
    PAR_SPREAD,
    /**
     * A spread in basis points that stands for an upfront beside the coupon, as ISDA converts it.
     */
    QUOTED_SPREAD,
    /** The clean price beside the coupon, in percent of par. */
    PRICE
  }

  /** The recovery at which a level is converted unless it has its own. */
  public static final double USUAL_RECOVERY = 0.4;

  private final LocalDate maturity;
  private final Form form;
  private final double quote;
  private final double couponBp;
  private final OptionalDouble recovery;

  private IndexLevel(
      LocalDate maturity, Form form, double quote, double couponBp, OptionalDouble recovery) {
    this.maturity = CdsDates.checked("an index's maturity", maturity);
    this.form = form;
    this.quote = form == Form.PRICE ? Curves.price(quote) : Curves.spread(quote);
    this.couponBp = Curves.spread(couponBp);
    this.recovery = recovery;
  }

  /**
   * A par spread in basis points.
   *
   * @throws InvalidInputException if it is negative or not finite
   */
  public static IndexLevel ofParSpread(LocalDate maturity, double spreadBp) {
    return new IndexLevel(maturity, Form.PAR_SPREAD, spreadBp, 0, OptionalDouble.empty());
  }

  /**
   * A quoted spread with the index's coupon, both in basis points. It is converted at a recovery of
   * 40%, unless it is given {@linkplain #withRecovery one}.
   *
   * @throws InvalidInputException if either is negative or not finite
   */
  public static IndexLevel ofQuotedSpread(LocalDate maturity, double spreadBp, double couponBp) {
    return new IndexLevel(maturity, Form.QUOTED_SPREAD, spreadBp, couponBp, OptionalDouble.empty());
  }

  /**
   * A price in percent of par, with the index's coupon in basis points.
   *
   * @throws InvalidInputException if the price is not from 2 to 200, or the coupon is negative
   */
  public static IndexLevel ofPrice(LocalDate maturity, double price, double couponBp) {
    return new IndexLevel(maturity, Form.PRICE, price, couponBp, OptionalDouble.empty());
  }

  /**
   * This level with the recovery at which a quoted spread is converted.
   *
   * @throws InvalidInputException if it is not from 0 to 1
   */
  public IndexLevel withRecovery(double recovery) {
    return new IndexLevel(
        maturity, form, quote, couponBp, OptionalDouble.of(Checks.recovery(recovery)));
  }

  /**
   * This level with another quote of the same form.
   *
   * @throws InvalidInputException if it is out of range
   */
  public IndexLevel withQuote(double quote) {
    return new IndexLevel(maturity, form, quote, couponBp, recovery);
  }

  /** This level at another maturity. */
  public IndexLevel withMaturity(LocalDate maturity) {
    return new IndexLevel(maturity, form, quote, couponBp, recovery);
  }

  /** The last day of protection. */
  public LocalDate maturity() {
    return maturity;
  }

  /** What the quote is. */
  public Form form() {
    return form;
  }

  /** The spread or the price, in the form that an update of this level takes. */
  public double quote() {
    return quote;
  }

  /** The index's coupon in basis points; 0 beside a par spread. */
  public double couponBp() {
    return couponBp;
  }

  /** The recovery at which a quoted spread is converted, if one was given. */
  public OptionalDouble recovery() {
    return recovery;
  }
}
