package dev.cdo2.calibration;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Market;
import java.util.Collections;
import java.util.OptionalDouble;

/**
 * Prices a stack's quotes under correlations that change in place. Tables are those that {@link
 * Legs} takes.
 */
final class StackModel implements AutoCloseable {
  /** Slopes are taken by differences, so prices need more figures than usual. */
  private static final double TOLERANCE = 1e-7;

  final Stack stack;
  private final Valuation valuation;

  /** Each name draws one of this many correlations. */
  StackModel(Stack stack, Market market, int regimes) {
    this.stack = stack;
    Settings settings =
        Settings.DEFAULT
            .withTolerances(TOLERANCE, Settings.DEFAULT.tolerance())
            .preferring(Settings.Preference.NO_APPROXIMATION);
    Correlation even =
        new Correlation.Mixture(
            Collections.nCopies(regimes, new Correlation.Mixture.Component(0, 1.0 / regimes)),
            Correlation.Mixture.Mixing.NAME);
    valuation =
        new Valuation(
            stack.trade(), market.toBuilder(credit -> credit).correlation(even).build(), settings);
  }

  double[] table(double correlation) {
    return table(new double[] {correlation}, new double[] {1});
  }

  double[] table(double[] correlations, double[] weights) {
    valuation.setRegimes(correlations, weights);
    return valuation.losses().expected.clone();
  }

  /** A quote's price from a table, in the quote's unit. */
  double price(int quote, double[] table) {
    Legs legs = valuation.legs(quote, table, new Legs());
    OptionalDouble coupon = stack.quotes().get(quote).couponBp();
    if (legs.annuity() == 0) {
      throw Checks.invalid(
          "defaults have used up the tranche of the quote of %s; leave it out",
          stack.quotes().get(quote));
    }
    return coupon.isEmpty() ? legs.parSpreadBp() : legs.upfrontPercent(coupon.getAsDouble());
  }

  @Override
  public void close() {
    valuation.close();
  }

  /** The share of the pool that past defaults have lost, in percent, rounded up. */
  double lostPercent() {
    CreditState names = valuation.market().state;
    return Math.ceil(
            1e8
                    * names.defaulted.stream().mapToDouble(name -> names.loss[name]).sum()
                    / valuation.payoff().gross[0]
                - 1e-3)
        / 1e6;
  }
}
