package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Engines;
import dev.cdo2.internal.lattice.JointLattice;
import java.util.ArrayList;
import java.util.List;

/**
 * The engine for a deal, open, with the reason. It is made once, on the market that the pricer
 * starts with. {@code AUTO} takes exact where that fits; else convolution if a simulation shows it
 * within the tolerance; else mc.
 *
 * @param reason a clause that follows the engine's name
 * @param errorBound the largest error to expect in a spread, as a share of it
 */
record Choice(Run run, String reason, double errorBound) {
  /** The most moves at which the joint recursion is about as quick as a simulation. */
  private static final int QUICK_MOVES = 200_000;

  static Choice of(Resolved deal, Settings settings) {
    if (settings.engine() != Engine.AUTO) {
      return of(deal, settings, settings.engine(), "it was asked for");
    }
    if (deal.market.model.outerFactors > 0) {
      return of(
          deal,
          settings,
          Engine.MC,
          "with several factors every engine has to sample, and this one adds no error of its own");
    }
    if (deal.payoff.isPlain() || deal.payoff.isBasket()) {
      return of(deal, settings, Engine.EXACT, "a single pool has an exact recursion");
    }
    if (deal.skew == null && isSmall(deal)) {
      return of(deal, settings, Engine.EXACT, "the deal is small enough for an exact recursion");
    }
    if (settings.preference() == Settings.Preference.NO_APPROXIMATION) {
      return of(deal, settings, Engine.MC, "the deal is too large for exact");
    }
    Run convolution;
    try {
      convolution = new Run(deal, Engine.CONVOLUTION, settings);
    } catch (InvalidInputException refused) {
      return settings.preference() == Settings.Preference.ADJOINTS
              && new Plan(deal, Engine.NAP_BETA, 0).obstacle().isEmpty()
          ? of(deal, settings, Engine.NAP_BETA, "adjoints were preferred to a simulation")
          : of(
              deal,
              settings,
              Engine.MC,
              "the deal is too large for exact, and "
                  + String.valueOf(refused.getMessage()).replaceFirst(";.*", ""));
    }
    return checked(convolution, deal, settings);
  }

  static Choice of(Resolved deal, Settings settings, Engine engine, String reason) {
    Run run = new Run(deal, engine, settings);
    return new Choice(run, reason, run.plan.errorBound());
  }

  private static boolean isSmall(Resolved deal) {
    if (deal.market.model.marked != null) {
      return Engines.isQuickToEnumerate(deal.payoff);
    }
    try {
      var _ = new JointLattice(deal.payoff, deal.market.model, QUICK_MOVES);
      if (deal.payoff.writeDowns != null) {
        var _ =
            new JointLattice(
                deal.payoff.writeDowns, deal.market.model.ofRecoveries(), JointLattice.MOST_MOVES);
      }
      return true;
    } catch (InvalidInputException tooLarge) {
      return false;
    }
  }

  /** The candidate, or else a simulation. */
  private static Choice checked(Run candidate, Resolved deal, Settings settings) {
    List<Run> spare = new ArrayList<>(List.of(candidate));
    try {
      Run simulation = Measurement.simulation(deal, settings);
      spare.add(simulation);
      Measurement error = Measurement.of(candidate, simulation, deal, settings);
      String doubt =
          candidate.kind()
              + " could be off by "
              + Accuracy.percent(error.bound())
              + ", and the deal is too large for exact";
      Choice choice =
          error.bound() <= settings.tolerance()
              ? new Choice(
                  candidate,
                  "a simulation of this deal showed it within " + Accuracy.percent(error.bound()),
                  error.bound())
              : settings.preference() == Settings.Preference.ADJOINTS
                  ? new Choice(candidate, "adjoints were preferred to a simulation", error.bound())
                  : settings.paths() == 0
                      ? new Choice(simulation, doubt, 0)
                      : of(deal, settings, Engine.MC, doubt);
      spare.remove(choice.run);
      return choice;
    } finally {
      spare.forEach(Run::close);
    }
  }
}
