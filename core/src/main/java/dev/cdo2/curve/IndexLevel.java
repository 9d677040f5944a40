package dev.cdo2.curve;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Curves;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;

/** Brings the constituents of an equally weighted index into line with its quoted spread. */
public final class IndexLevel {
  private IndexLevel() {}

  /**
   * The market with every par spread scaled by the one factor at which the names' index has the
   * given spread.
   */
  public static Market adjust(Market market, LocalDate maturity, double spreadBp) {
    Curves.spread(spreadBp);
    List<Credit> live =
        market.credits().stream()
            .filter(credit -> credit.curve().form() != CreditCurve.Form.DEFAULTED)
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
        protection += legs[0];
        annuity += legs[1];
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
    return market.toBuilder(credit -> scaled(credit, found)).build();
  }

  private static Credit scaled(Credit credit, double factor) {
    return credit.withCurve(
        credit
            .curve()
            .withQuotes(
                Arrays.stream(credit.curve().quotes()).map(quote -> quote * factor).toArray()));
  }
}
