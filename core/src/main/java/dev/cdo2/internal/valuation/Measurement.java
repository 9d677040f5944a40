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
 * @param simulated the last and finest simulation
 */
record Measurement(double difference, double bound, double least, Losses simulated) {
  static final double STANDARD_ERRORS = 3;

  /** A simulation that cannot decide is run again to half its error, at most so often. */
  private static final int REFINEMENTS = 2;

  /** Nor is one of more paths than this run again. */
  private static final long MOST_PATHS = 2_000_000;

  /** The simulation that a price would run, whatever count of paths the user gave. */
  static Run simulation(Resolved deal, Settings settings) {
    return new Run(deal, Engine.MC, settings.withSampling(0, settings.seed(), settings.threads()));
  }

  /**
   * Starts from a {@link #simulation}, and runs finer ones while they might show the error to be
   * within the tolerance.
   */
  static Measurement of(Run tested, Run first, Resolved deal, Settings settings) {
    Measurement found = between(tested, first);

    for (int round = 1;
        round <= REFINEMENTS
            && found.simulated.onTarget
            && found.simulated.paths <= MOST_PATHS
            && found.isOpen(settings.tolerance(), round);
        round++) {
      try (Run finer =
          simulation(
              deal,
              settings.withTolerances(
                  settings.integrationTolerance(), settings.tolerance() / (1 << round)))) {
        found = between(tested, finer);
      }
    }
    return found;
  }

  /** The last round is dear, so it is run only if the difference as it stands would pass it. */
  private boolean isOpen(double tolerance, int round) {
    return bound > tolerance
        && (round < REFINEMENTS ? least : (difference + bound) / 2 - (bound - difference) / 4)
            < tolerance;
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
                    / Math.max(
                        Replications.SMALL_SPREAD_BP,
                        Math.abs(
                            deal.valuer.value(t, simulated.expected, new Legs()).parSpreadBp())))
        .max()
        .orElseThrow();
  }
}
