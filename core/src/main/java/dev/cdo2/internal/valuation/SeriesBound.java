package dev.cdo2.internal.valuation;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Engines;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.pool.CumulantTranches;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The error that the cumulant engine states on a large pool, as a share of a spread. */
final class SeriesBound {
  /** A share of the series' first order, and so many of the integral's tolerance. */
  private static final double OF_FIRST_ORDER = 0.05;

  private static final double OF_INTEGRALS = 4;

  /**
   * Under sectors: the weights of the largest loss and of a typical one, beside the lowest strike.
   */
  private static final double OF_LARGEST = 0.002;

  private static final double OF_TYPICAL = 6;

  private SeriesBound() {}

  /**
   * What the series leaves out is taken to be no more than twice what its last order adds, and a
   * share of what the one before does, with the error of each integral.
   */
  static double of(Run run, Resolved deal, Settings settings) {
    try (Run skewed = new Run(deal, Engines.cumulant(CumulantTranches.Order.SKEWED), settings);
        Run normal =
            new Run(deal, Engines.cumulant(CumulantTranches.Order.WITH_LARGE_NAMES), settings)) {
      double ofOrders =
          IntStream.range(0, deal.payoff.tranches)
              .mapToDouble(
                  t ->
                      (2 * Math.abs(run.spreadBp(t) - skewed.spreadBp(t))
                              + OF_FIRST_ORDER * Math.abs(skewed.spreadBp(t) - normal.spreadBp(t)))
                          / deal.spreadScaleBp(t, run.losses.expected, new Legs()))
              .max()
              .orElseThrow();
      return OF_INTEGRALS * settings.integrationTolerance()
          + (deal.market.state.sectors == null ? ofOrders : underSectors(ofOrders, deal));
    } catch (InvalidInputException noPrice) {
      return Double.MAX_VALUE;
    }
  }

  /**
   * There the series has the large names too. It converges only slowly once a few losses reach a
   * strike, and an order may then add little by chance.
   */
  private static double underSectors(double ofOrders, Resolved deal) {
    CreditState names = deal.market.state;
    double strike = deal.payoff.lowestStrike();
    double[] losses =
        IntStream.range(0, names.names)
            .filter(name -> !names.defaulted.get(name))
            .mapToDouble(name -> names.loss[name] / strike)
            .toArray();
    double largest = Arrays.stream(losses).max().orElse(0);
    double typical =
        largest == 0
            ? 0
            : Arrays.stream(losses).map(loss -> loss * loss).sum() / Arrays.stream(losses).sum();
    return ofOrders
        + (2 * ofOrders + OF_LARGEST) * largest * largest
        + OF_TYPICAL * Math.pow(typical, 4);
  }
}
