package dev.cdo2.internal.valuation;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.Legs;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A bound on how much the error of convolution has changed since it was measured, as a share of a
 * spread. It is the size of that error times the size of the market's move. docs/accuracy.md says
 * how the weights were fitted and tested. It allocates nothing.
 */
final class Drift {
  /**
   * The size is the measured error, plus these weights of its square and of the engine's bound on
   * deals like this, for it may be small by chance.
   */
  private static final double OF_SQUARE = 25;

  private static final double OF_LIKE_DEALS = 0.04;

  /**
   * The weights of the move of all the names, of the largest move of one, of that of the betas and
   * of that of the spreads.
   */
  private static final double ALL_NAMES = 1.5;

  private static final double ONE_NAME = 1;
  private static final double BETAS = 2;
  private static final double SPREADS = 1.5;

  /**
   * A name that nears default moves the pools' losses across the lattice, which can cost the whole
   * of the bound on like deals.
   */
  private static final double NEAR_DEFAULT = 2.2;

  /** Added to a spread, so that a tiny one makes no large move. */
  private static final double SMALL_SPREAD_BP = 0.2;

  /**
   * A simulation to the tolerance leaves this share of it for drift. An error that starts higher is
   * given the same room.
   */
  private static final double ROOM = 0.25;

  private final double error;
  private final double onLikeDeals;
  private final double tolerance;

  /**
   * By name, where the error was measured: the chance of default by maturity and by half way, the
   * loss and the beta.
   */
  private final double[] chance;

  private final double[] earlyChance;
  private final double[] loss;
  private final double[] beta;
  private final CorrelationMove correlations;

  /** Of the names that had not defaulted: their expected loss, and the mean loss of a default. */
  private final double expected;

  private final double typical;
  private final double[] spreadBp;
  private final Legs legs = new Legs();

  /** From the market as it stands, and the losses on it. */
  Drift(Resolved deal, double[] table, double measured, double onLikeDeals, double tolerance) {
    this.tolerance = tolerance;
    this.onLikeDeals = Math.min(1, onLikeDeals);
    error = measured + OF_SQUARE * measured * measured + OF_LIKE_DEALS * this.onLikeDeals;
    spreadBp = new double[deal.payoff.tranches];
    Arrays.setAll(spreadBp, t -> spreadBp(deal, table, t));
    FactorModel model = deal.market.model;
    chance =
        IntStream.range(0, model.names)
            .mapToDouble(name -> chance(model, name, model.dates - 1))
            .toArray();
    earlyChance =
        IntStream.range(0, model.names)
            .mapToDouble(name -> chance(model, name, (model.dates - 1) / 2))
            .toArray();
    loss = model.severity.clone();
    beta = model.beta.clone();
    correlations = new CorrelationMove(deal);
    int[] alive =
        IntStream.range(0, model.names).filter(name -> !model.state.defaulted.get(name)).toArray();
    expected =
        Double.MIN_NORMAL
            + IntStream.of(alive).mapToDouble(name -> chance[name] * loss[name]).sum();
    typical =
        expected
            / (Double.MIN_NORMAL + IntStream.of(alive).mapToDouble(name -> chance[name]).sum());
  }

  /** Close to the chance of default, and quicker. */
  private static double chance(FactorModel model, int name, int date) {
    double hazard = Math.min(1e3, model.cumulativeHazard[name * model.dates + date]);
    return hazard / (1 + hazard);
  }

  private double spreadBp(Resolved deal, double[] table, int tranche) {
    return SMALL_SPREAD_BP + Math.abs(deal.valuer.value(tranche, table, legs).parSpreadBp());
  }

  /** On the market as any copy of the deal has it, with the losses there. */
  double on(Resolved deal, double[] table) {
    FactorModel model = deal.market.model;
    double all = 0;
    double one = 0;
    double betas = expected * correlations.on(deal);
    for (int name = 0; name < chance.length; name++) {
      double change =
          Math.max(
              Math.abs(chance(model, name, model.dates - 1) - chance[name]),
              Math.abs(chance(model, name, (model.dates - 1) / 2) - earlyChance[name]));
      double moved =
          change * loss[name] + chance[name] * Math.abs(model.severity[name] - loss[name]);
      all += moved;
      one = Math.max(one, moved);
      betas += chance[name] * loss[name] * Math.abs(model.beta[name] - beta[name]);
    }
    double spreads = 0;
    for (int t = 0; t < spreadBp.length; t++) {
      spreads = Math.max(spreads, Math.abs(Math.log(spreadBp(deal, table, t) / spreadBp[t])));
    }
    double defaults = one / typical;
    double move =
        (ALL_NAMES * all + BETAS * betas) / expected + ONE_NAME * defaults + SPREADS * spreads;
    return Math.min(1, error * move + NEAR_DEFAULT * onLikeDeals * defaults * defaults);
  }

  /** The bound past which one that started at a value is stale. */
  double limit(double start) {
    return Math.max(tolerance, start + ROOM * tolerance);
  }
}
