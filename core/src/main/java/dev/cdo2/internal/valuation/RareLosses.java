package dev.cdo2.internal.valuation;

import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.Legs;

/**
 * Whether a simulation met too few of a tranche's losses for its standard error to be trusted. Its
 * paths go to the factors at which the pilot saw losses. Those that a few names cause on their own
 * can be missed altogether, and the error then looks small too.
 */
final class RareLosses {
  /** Past so many whole losses of the tranche in plain paths, nothing is rare. */
  private static final double FEW_LOSSES = 100;

  /** Below so many expected defaults on all the paths, even a tranche with no loss is in doubt. */
  private static final double FEW_DEFAULTS = 2000;

  /**
   * The relative standard error that shows a few paths to carry a price: where less than one
   * default is expected, and elsewhere.
   */
  private static final double NOISY_IF_SAFE = 0.01;

  private static final double NOISY = 0.1;

  /** A spread that the paths show to be below this is too small to be worth a warning. */
  private static final double LEAST_SPREAD_BP = 0.5;

  private RareLosses() {}

  /** It overwrites the legs, and allocates nothing. */
  static boolean in(Losses simulated, Resolved deal, Legs legs) {
    CreditState names = deal.market.state;
    double defaults = 0;
    for (int name = 0; name < names.names; name++) {
      defaults +=
          names.defaulted.get(name) ? 0 : names.cumulativeHazard[(name + 1) * names.dates - 1];
    }
    double years = deal.market.schedule.times[names.dates - 1];
    boolean rare = false;
    for (int t = 0; t < deal.payoff.tranches && defaults > 0; t++) {
      double spread = Math.abs(deal.valuer.value(t, simulated.expected, legs).parSpreadBp());
      double error = simulated.standardErrorBp[t];
      boolean noisy =
          defaults < 1
              ? error > NOISY_IF_SAFE * spread || simulated.paths * defaults < FEW_DEFAULTS
              : error > NOISY * spread && spread > LEAST_SPREAD_BP;
      double losses = simulated.paths * 1e-4 * Math.max(spread, LEAST_SPREAD_BP) * years;
      rare |= noisy && legs.outstanding > 0 && losses < FEW_LOSSES;
    }
    return rare;
  }
}
