package dev.cdo2.market;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Curves;

/** A name's chance of default over time, in the form in which it is quoted. Immutable. */
public final class CreditCurve {
  /** What a curve's quotes are. */
  public enum Form {
    /** One constant hazard rate, in defaults a year. */
    HAZARD,
    /** Cumulative default probabilities. */
    DEFAULT_PROBABILITY
  }

  private final Form form;
  private final double[] times;
  private final double[] quotes;

  private CreditCurve(Form form, double[] times, double[] quotes) {
    this.form = form;
    this.times = times;
    this.quotes = quotes;
  }

  /** A constant hazard rate: 0.01 is 1% a year. */
  public static CreditCurve ofHazard(double rate) {
    return new CreditCurve(Form.HAZARD, new double[0], new double[] {Curves.hazard(rate)});
  }

  /**
   * Cumulative default probabilities at times in years. The hazard rate is constant between the
   * times, and the last one carries on beyond them.
   */
  public static CreditCurve ofDefaultProbabilities(double[] times, double[] probabilities) {
    double[] quotes = probabilities.clone();
    double[] checked = Checks.times(times, quotes.length, 1e-4);
    Curves.defaultProbabilities(checked, quotes);
    return new CreditCurve(Form.DEFAULT_PROBABILITY, checked, quotes);
  }

  /** What the quotes are. */
  public Form form() {
    return form;
  }

  /** The times of the quotes, in years; empty for a constant hazard rate. */
  public double[] times() {
    return times.clone();
  }

  /** A copy of the quotes, in the form that an update of this curve takes. */
  public double[] quotes() {
    return quotes.clone();
  }
}
