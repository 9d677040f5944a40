package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.engine.Replications;
import dev.cdo2.internal.payoff.Legs;
import java.util.stream.IntStream;

/**
 * An engine's spreads against a simulation of the same deal. Each figure is that of the worst
 * tranche, as a share of its simulated spread.
 *
 * @param difference how far apart the two are
 * @param bound that, plus three standard errors
 * @param least that, less three standard errors
 * @param simulated the simulation's losses
 */
record Measurement(double difference, double bound, double least, Losses simulated) {
  static final double STANDARD_ERRORS = 3;

  /** A simulation of more paths than this is not refined. */
  private static final long MOST_PATHS = 2_000_000;

  /**
   * The simulation that a price would run, whatever count of paths the user gave. Under a skew it
   * has precise laws of its own, so it checks those of a price too.
   */
  static Run simulation(Resolved deal, Settings settings) {
    return new Run(deal, Engine.MC, settings.withSampling(0, settings.seed(), settings.threads()));
  }

  /**
   * A {@link #simulation} that cannot tell whether the error is within the tolerance goes on until
   * its own is halved.
   */
  static Measurement of(Run tested, Run simulation, double tolerance) {
    Measurement first = between(tested, simulation);
    if (first.bound <= tolerance
        || first.least >= tolerance
        || !first.simulated.onTarget
        || first.simulated.paths > MOST_PATHS) {
      return first;
    }
    simulation.refine();
    return between(tested, simulation);
  }

  static Measurement between(Run tested, Run simulation) {
    double difference = 0;
    double bound = 0;
    double least = 0;
    for (int t = 0; t < simulation.losses.standardErrorBp.length; t++) {
      double scale = Math.max(Replications.SMALL_SPREAD_BP, Math.abs(simulation.spreadBp(t)));
      double gap = Math.abs(tested.spreadBp(t) - simulation.spreadBp(t)) / scale;
      double noise =
          STANDARD_ERRORS
              * Math.hypot(simulation.losses.standardErrorBp[t], tested.losses.standardErrorBp[t])
              / scale;
      difference = Math.max(difference, gap);
      bound = Math.max(bound, gap + noise);
      least = Math.max(least, gap - noise);
    }
    return new Measurement(difference, bound, least, simulation.losses);
  }

  /** The simulation's largest standard error, as a share of its spread. */
  double noise(Resolved deal) {
    return IntStream.range(0, deal.payoff.tranches)
        .mapToDouble(
            t ->
                simulated.standardErrorBp[t]
                    / deal.spreadScaleBp(t, simulated.expected, new Legs()))
        .max()
        .orElseThrow();
  }
}
