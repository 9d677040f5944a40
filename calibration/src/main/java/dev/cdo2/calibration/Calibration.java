package dev.cdo2.calibration;

import dev.cdo2.internal.input.Warning;
import dev.cdo2.market.Correlation;
import java.util.List;

/** A correlation model that was fitted to quotes, and how well. Immutable. */
public final class Calibration {
  /**
   * One quote beside the model.
   *
   * @param years the quote's maturity
   * @param model the model's price, in the quote's unit
   */
  public record Fit(Quote quote, double years, double model) {}

  private final Correlation correlation;
  private final List<Fit> fit;
  private final List<String> warnings;

  Calibration(Correlation correlation, List<Fit> fit, List<String> warnings) {
    this.correlation = correlation;
    this.fit = List.copyOf(fit);
    this.warnings = List.copyOf(warnings);
  }

  /** The model, ready for a market. */
  public Correlation correlation() {
    return correlation;
  }

  /** The model's price for each quote, in the quotes' order, as a pricer gives it. */
  public List<Fit> fit() {
    return fit;
  }

  /** The weighted sum of the squared errors (Li and Liang's equation 4). */
  public double objective() {
    return fit.stream()
        .mapToDouble(each -> each.quote.weight() * Math.pow(each.model - each.quote.mid(), 2))
        .sum();
  }

  /** What a user should know before trusting the model, arbitrage above all. */
  public List<String> warnings() {
    return warnings;
  }

  /** For each of the {@link #warnings}, a code that never changes, such as {@code arbitrage}. */
  public List<String> warningCodes() {
    return Warning.codes(warnings());
  }
}
