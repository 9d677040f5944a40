package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.JointLattice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/**
 * The engine for a deal, with the reason. It is made once, on the market that the pricer starts
 * with.
 *
 * @param reason a clause that follows the engine's name
 */
record Choice(Engine engine, String reason) {
  /** The most moves at which the joint recursion is about as quick as a simulation. */
  private static final int QUICK_MOVES = 200_000;

  static Choice of(Resolved deal, Settings settings) {
    ResolvedTrade payoff = deal.payoff;
    if (settings.engine() != Engine.AUTO) {
      return new Choice(settings.engine(), "it was asked for");
    }
    if (deal.market.model.outerFactors > 0) {
      return new Choice(
          Engine.MC,
          "with several factors every engine has to sample, and this one adds no error of its own");
    }
    if (payoff.isPlain() || payoff.isBasket()) {
      return new Choice(Engine.EXACT, "a single pool has an exact recursion");
    }
    if (deal.skew != null) {
      return new Choice(
          Engine.MC, "each pool's simulated loss is transformed to the law that the skew implies");
    }
    if (settings.preferAdjoints() && !payoff.isNested()) {
      return new Choice(
          Engine.NAP_BETA, "risk takes many prices, and a simulation would be too slow for them");
    }
    double bound =
        payoff.isNested()
            ? Double.POSITIVE_INFINITY
            : new Plan(deal, Engine.NAP_BETA, 0).errorBound();
    if (bound <= settings.tolerance()) {
      return new Choice(
          Engine.NAP_BETA, "on pools this fine-grained its error is within " + percent(bound));
    }
    try {
      var _ = new JointLattice(payoff, deal.market.model, QUICK_MOVES);
      return new Choice(Engine.EXACT, "the deal is small enough for an exact recursion");
    } catch (InvalidInputException tooLarge) {
      String other =
          payoff.isNested()
              ? "nap-beta cannot price nested children"
              : "nap-beta could be off by " + percent(bound);
      return new Choice(Engine.MC, other + ", and the deal is too large for exact");
    }
  }

  /** A warning for an approximation, if it cannot be trusted to the tolerance. */
  static Optional<String> accuracyWarning(Engine engine, double bound, double tolerance) {
    return bound <= tolerance
        ? Optional.empty()
        : Optional.of(
            engine
                + " is an approximation, and on this deal it could be off by up to "
                + percent(bound)
                + ", past the tolerance of "
                + percent(tolerance)
                + "; price it with auto, or see the error with cdo2 compare");
  }

  private static String percent(double share) {
    return share >= 1
        ? "100%"
        : new BigDecimal(100 * share, new MathContext(2)).stripTrailingZeros().toPlainString()
            + "%";
  }
}
