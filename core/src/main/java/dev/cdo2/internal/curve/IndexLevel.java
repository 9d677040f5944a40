package dev.cdo2.internal.curve;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Brings the constituents of an index into line with its quoted spread. */
public final class IndexLevel {
  private IndexLevel() {}

  /**
   * The market with the constituents' par spreads scaled by the one factor at which their index has
   * the given spread.
   *
   * @param weight of a name in the index; 0 for one outside it, which is left alone
   */
  public static Market adjust(
      Market market, ToDoubleFunction<String> weight, LocalDate maturity, double spreadBp) {
    Curves.spread(spreadBp);
    List<Credit> live =
        market.credits().stream()
            .filter(
                credit ->
                    credit.curve().form() != CreditCurve.Form.DEFAULTED
                        && weight.applyAsDouble(credit.name()) > 0)
            .toList();
    if (live.isEmpty()
        || live.stream().anyMatch(credit -> credit.curve().form() != CreditCurve.Form.PAR_SPREAD)) {
      throw Checks.invalid("an index level scales par spreads; give every name's curve as spreads");
    }
    HazardCurves curves = new HazardCurves(market);
    double factor = 1;
    for (int step = 0; step < 50; step++) {
      double protection = 0;
      double annuity = 0;
      for (Credit credit : live) {
        double[] legs = curves.legs(scaled(credit, factor), maturity);
        protection += weight.applyAsDouble(credit.name()) * legs[0];
        annuity += weight.applyAsDouble(credit.name()) * legs[1];
      }
      double ratio = spreadBp * annuity / (1e4 * protection);
      factor *= ratio;
      Checks.between(
          "the factor that takes the names to the index level",
          factor,
          0.25,
          4,
          "check the level, which is in basis points");
      if (Math.abs(ratio - 1) < 1e-12) {
        break;
      }
    }
    double found = factor;
    return market.toBuilder(
            credit -> weight.applyAsDouble(credit.name()) > 0 ? scaled(credit, found) : credit)
        .build();
  }

  private static Credit scaled(Credit credit, double factor) {
    return credit.withCurve(
        credit
            .curve()
            .withQuotes(
                Arrays.stream(credit.curve().quotes()).map(quote -> quote * factor).toArray()));
  }
}
