package dev.cdo2.calibration;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Market;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Prices a stack's quotes under correlations that change in place. Tables are those that {@link
 * Legs} takes.
 */
final class StackModel implements AutoCloseable {
  /** The integration tolerance of a search that only has to come near. */
  private static final double ROUGH = 1e-3;

  final Stack stack;
  final double tolerance;
  private final Market market;
  private final Valuation valuation;
  private final Map<Double, double[]> roughTables = new HashMap<>();
  private @Nullable Valuation rough;

  /** Each name draws one of this many correlations. */
  StackModel(Stack stack, Market market, int regimes) {
    this.stack = stack;
    Correlation even =
        new Correlation.Mixture(
            Collections.nCopies(regimes, new Correlation.Mixture.Component(0, 1.0 / regimes)),
            Correlation.Mixture.Mixing.NAME);
    this.market = market.toBuilder(credit -> credit).correlation(even).build();
    tolerance = tolerance(market);
    valuation = open(tolerance);
  }

  /**
   * The integration tolerance of a fit. A senior base correlation magnifies the errors of all the
   * junior tranches, so it is tight. Stochastic recovery puts kinks in the integrand, and each
   * further digit then costs ten times as much.
   */
  static double tolerance(Market market) {
    return RecoveryModel.of(market).isFixed() ? 1e-7 : 1e-5;
  }

  private Valuation open(double tolerance) {
    return new Valuation(
        stack.trade(),
        market,
        Settings.DEFAULT
            .withTolerances(tolerance, Settings.DEFAULT.tolerance())
            .preferring(Settings.Preference.NO_APPROXIMATION));
  }

  /** A quicker and less precise {@link #table}, which is kept for the next search. */
  double[] roughTable(double correlation) {
    if (rough == null) {
      rough = open(ROUGH);
    }
    double[] table = roughTables.get(correlation);
    if (table == null) {
      rough.setRegimes(new double[] {correlation}, new double[] {1});
      table = rough.losses().expected.clone();
      roughTables.put(correlation, table);
    }
    return table.clone();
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
    Legs legs = (rough == null ? valuation : rough).legs(quote, table, new Legs());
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
    if (rough != null) {
      rough.close();
    }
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
