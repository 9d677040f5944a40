package dev.cdo2.internal.skew;

import dev.cdo2.internal.integral.FactorRule;
import dev.cdo2.internal.integral.FactorSlopes;
import dev.cdo2.internal.model.Gradient;

/**
 * A call E[(L - strike)+] on a {@link SinglePool}, under any flat correlation. It remembers its
 * last maturity, by which it can place and judge the integrals of earlier dates. It allocates
 * nothing.
 */
final class PoolCall {
  /**
   * A date before maturity moves a spread only through discounting and premium, so its calls may be
   * this much further off.
   */
  private static final double BEFORE_MATURITY = 3;

  final SinglePool pool;
  private final FactorRule rule;
  private final FactorSlopes slopes;

  /** How many times the pool's tolerance it may be off. */
  private final double slack;

  /** Whether each date's error is measured against its own call, as opposed to that at maturity. */
  private final boolean alone;

  /** Unless each date stands alone, maturity must come first on every market. */
  PoolCall(SinglePool pool, double slack, boolean alone) {
    this.pool = pool;
    this.slack = slack;
    this.alone = alone;
    rule = new FactorRule(pool.tranche, pool.flat, new double[] {pool.gross}, pool.tolerance);
    slopes = new FactorSlopes(pool.tranche, rule, pool.flat);
  }

  double at(double strike, double correlation, int date) {
    if (isClosed(strike)) {
      return Math.max(0, pool.mean(date) - strike);
    }
    var _ = rule.integrate(date, start(strike, correlation, date));
    return rule.total(0);
  }

  private boolean isClosed(double strike) {
    return strike <= 0 || strike >= pool.greatest;
  }

  /** Returns whether the date is judged by itself. */
  private boolean start(double strike, double correlation, int date) {
    boolean last = date == pool.times.length - 1;
    pool.correlate(correlation);
    pool.tranche.attachAt(strike);
    rule.start(true, false, slack * (alone && !last ? BEFORE_MATURITY : 1));
    return alone || last;
  }

  /** Adds its gradient in the pool's own names; false if it has none. */
  boolean addGradient(double strike, double correlation, int date, Gradient out) {
    if (isClosed(strike)) {
      pool.flat.loss.addExpected(date, strike <= 0 ? 1 : 0, out);
      return true;
    }
    boolean byItself = start(strike, correlation, date);
    boolean has = slopes.differentiate(0);
    if (has) {
      slopes.addGradient(date, byItself, 1, out);
    }
    return has;
  }
}
