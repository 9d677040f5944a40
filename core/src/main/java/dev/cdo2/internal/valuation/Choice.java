package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Engines;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.integral.FactorIntegral;
import dev.cdo2.internal.lattice.JointLattice;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Flow;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The engine for a deal, open, with the reason. It is made once, on the market that the pricer
 * starts with. {@code AUTO} takes cumulant for a large pool on which that is close; else exact
 * where that fits; else convolution, which one simulation checks and, if it is past the tolerance,
 * corrects; else mc.
 *
 * @param reason a clause that follows the engine's name
 */
record Choice(Run run, String reason, Accuracy accuracy) {
  /** The most moves at which the joint recursion is about as quick as a simulation. */
  private static final int QUICK_MOVES = 200_000;

  /**
   * An engine that is off by more than this share of a spread is no guide to how the spread moves.
   */
  private static final double MOST_TO_CORRECT = 0.1;

  /**
   * The fewest names, and loans that run off, for which cumulants are tried; exact is quick on any
   * fewer.
   */
  private static final int LARGE_POOL = 1000;

  private static final int MANY_LOANS = 300;

  /** From so many times those, exact takes many seconds. */
  private static final int FAR_LARGER = 10;

  /** While exact is at hand, cumulants must be within this share of the tolerance. */
  private static final double OF_TOLERANCE = 0.4;

  static Choice of(Resolved deal, Settings settings) {

    if (settings.engine() != Engine.AUTO) {
      return of(deal, settings, settings.engine(), "it was asked for");
    }
    if (deal.payoff.isProRata()) {
      return of(deal, settings, Engine.MC, "pro-rata paydown depends on the path of the losses");
    }
    FactorModel model = deal.market.model;
    boolean bySectors =
        Engines.integratesSectors(
                deal.payoff.isPlain() ? Engine.EXACT : Engine.CONVOLUTION, deal.payoff, model)
            && !deal.payoff.isBasket();
    if (model.outerFactors > 0 && !bySectors) {
      return of(
          deal,
          settings,
          Engine.MC,
          "with several factors every engine has to sample, and this one adds no error of its own");
    }
    if (deal.payoff.isPlain() || deal.payoff.isBasket()) {
      return byCumulants(deal, settings)
          .orElseGet(
              () -> of(deal, settings, Engine.EXACT, "a single pool has an exact recursion"));
    }
    if (Engines.isMirrored(deal.payoff, deal.market.model)) {
      return of(deal, settings, Engine.EXACT, "a single pool has an exact recursion");
    }
    if (deal.skew == null && !bySectors && isSmall(deal)) {
      return of(deal, settings, Engine.EXACT, "the deal is small enough for an exact recursion");
    }
    if (settings.preference() == Settings.Preference.NO_APPROXIMATION) {
      return of(deal, settings, Engine.MC, "the deal is too large for exact");
    }
    try {
      return checked(new Run(deal, Engine.CONVOLUTION, settings), deal, settings);
    } catch (InvalidInputException refused) {
      return settings.preference() == Settings.Preference.ADJOINTS
              && new Plan(deal, Engine.NAP_BETA, 0).obstacle().isEmpty()
          ? of(deal, settings, Engine.NAP_BETA, "adjoints were preferred to a simulation")
          : of(deal, settings, Engine.MC, "the deal is too large for exact, and " + cause(refused));
    }
  }

  static Choice of(Resolved deal, Settings settings, Engine engine, String reason) {
    Correction correction = settings.correction();
    if (correction != null && !correction.fits(deal.payoff)) {
      throw Checks.invalid(
          "the result to continue from has other tranches; give one of the same trade");
    }
    Run run = new Run(deal, engine, settings);
    run.correct(correction);
    // The bound that holds on any pool is far too wide for a large one.
    boolean measures =
        engine == Engine.CUMULANT
            && isLarge(deal.payoff)
            && run.plan.errorBound > settings.tolerance();
    return new Choice(
        run,
        reason,
        new Accuracy(
            measures
                ? Math.min(run.plan.errorBound, SeriesBound.of(run, deal, settings))
                : run.plan.errorBound,
            deal));
  }

  private static int fewest(ResolvedTrade payoff) {
    return payoff.loans.isEmpty() ? LARGE_POOL : MANY_LOANS;
  }

  static boolean isLarge(ResolvedTrade payoff) {
    return payoff.names >= fewest(payoff);
  }

  /** Whether its pool is large, and that engine would sample nothing. */
  static boolean takesCumulants(Resolved deal) {
    return isLarge(deal.payoff)
        && (deal.market.model.outerFactors == 0
            || Engines.integratesSectors(Engine.CUMULANT, deal.payoff, deal.market.model))
        && new Plan(deal, Engine.CUMULANT, 0).obstacle().isEmpty();
  }

  private static Optional<Choice> byCumulants(Resolved deal, Settings settings) {
    if (settings.preference() == Settings.Preference.NO_APPROXIMATION
        || settings.integrationTolerance() < FactorIntegral.DEFAULT_TOLERANCE
        || !takesCumulants(deal)) {
      return Optional.empty();
    }
    Run run = new Run(deal, Engine.CUMULANT, settings);
    double bound = SeriesBound.of(run, deal, settings);
    if (bound
        > (deal.payoff.names < FAR_LARGER * fewest(deal.payoff) ? OF_TOLERANCE : 1)
            * settings.tolerance()) {
      run.close();
      return Optional.empty();
    }
    return Optional.of(
        new Choice(
            run,
            "the pool is large, and the terms of its series show it within "
                + Accuracy.percent(bound),
            new Accuracy(bound, deal)));
  }

  private static boolean isSmall(Resolved deal) {
    if (!Engines.hasJointLattice(deal.market.model)) {
      return Engines.isQuickToEnumerate(deal.payoff, deal.market.model);
    }
    try {
      var _ = new JointLattice(deal.payoff, deal.market.model, QUICK_MOVES);
      if (deal.payoff.writeDowns != null) {
        var _ =
            new JointLattice(
                deal.payoff.writeDowns,
                deal.market.model.of(Flow.PAID_DOWN),
                JointLattice.MOST_MOVES);
      }
      return true;
    } catch (InvalidInputException tooLarge) {
      return false;
    }
  }

  /** Convolution, corrected if need be, or else a simulation. */
  private static Choice checked(Run convolution, Resolved deal, Settings settings) {
    List<Run> spare = new ArrayList<>(List.of(convolution));
    try {
      Run simulation = Measurement.simulation(deal, settings);
      spare.add(simulation);
      Measurement error = Measurement.of(convolution, simulation, settings.tolerance());
      String doubt =
          "convolution is off by "
              + Accuracy.percent(error.difference())
              + ", too far to correct, and the deal is too large for exact";
      Choice choice =
          error.least() <= Math.max(MOST_TO_CORRECT, settings.tolerance())
                  || settings.preference() == Settings.Preference.ADJOINTS
              ? anchored(convolution, error, deal, settings)
              : settings.paths() == 0
                  ? new Choice(simulation, doubt, new Accuracy(0, deal))
                  : of(deal, settings, Engine.MC, doubt);
      spare.remove(choice.run);
      return choice;
    } finally {
      spare.forEach(Run::close);
    }
  }

  /**
   * An engine that was chosen before, measured on the market as it stands. Under {@code AUTO},
   * convolution is anchored there.
   */
  static Choice again(Run run, String reason, Resolved deal, Settings settings) {
    try (Run simulation = Measurement.simulation(deal, settings)) {
      Measurement error = Measurement.of(run, simulation, settings.tolerance());
      return settings.engine() == Engine.AUTO && run.kind() == Engine.CONVOLUTION
          ? anchored(run, error, deal, settings)
          : new Choice(run, reason, new Accuracy(error.bound(), deal, run.losses.expected, null));
    }
  }

  private static Choice anchored(Run run, Measurement measured, Resolved deal, Settings settings) {

    if (measured.bound() <= settings.tolerance()) {
      return new Choice(
          run,
          "a simulation of this deal showed it within " + Accuracy.percent(measured.bound()),
          drifting(measured.bound(), measured, run, deal, settings));
    }
    Measurement error = measured;
    if (settings.paths() > 0) {
      try (Run asked = new Run(deal, Engine.MC, settings)) {
        error = Measurement.between(run, asked);
      }
    }
    run.correct(new Correction(deal, run.losses.expected, error.simulated()));
    return new Choice(
        run,
        "it is corrected to a simulation of this deal, from which it was off by "
            + Accuracy.percent(error.difference()),
        drifting(Measurement.STANDARD_ERRORS * error.noise(deal), measured, run, deal, settings));
  }

  /** A refusal without its remedy. */
  static String cause(InvalidInputException refused) {
    return String.valueOf(refused.getMessage()).replaceFirst(";.*", "");
  }

  private static Accuracy drifting(
      double bound, Measurement measured, Run run, Resolved deal, Settings settings) {
    double[] table = run.losses(false).expected;
    return new Accuracy(
        bound,
        deal,
        table,
        new Drift(deal, table, measured.bound(), run.plan.errorBound, settings.tolerance()));
  }
}
