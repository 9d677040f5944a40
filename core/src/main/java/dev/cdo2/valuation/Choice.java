package dev.cdo2.valuation;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.lattice.JointLattice;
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

  static Choice automatic(Structure structure, Portfolio portfolio, double tolerance) {
    if (portfolio.outerFactors > 0) {
      return new Choice(
          Engine.MC,
          "with several factors every engine has to sample, and this one adds no error of its own");
    }
    if (structure.isPlain() || structure.isBasket()) {
      return new Choice(Engine.EXACT, "a single pool has an exact recursion");
    }
    double bound =
        structure.isNested()
            ? Double.POSITIVE_INFINITY
            : ErrorBounds.of(Engine.NAP_BETA, structure, portfolio);
    if (bound <= tolerance) {
      return new Choice(
          Engine.NAP_BETA, "on pools this fine-grained its error is within " + percent(bound));
    }
    try {
      var _ = new JointLattice(structure, portfolio, QUICK_MOVES);
      return new Choice(Engine.EXACT, "the deal is small enough for an exact recursion");
    } catch (InvalidInputException tooLarge) {
      String other =
          structure.isNested()
              ? "nap-beta cannot price nested children"
              : "nap-beta could be off by " + percent(bound);
      return new Choice(Engine.MC, other + ", and the deal is too large for exact");
    }
  }

  /**
   * A warning for an approximation that the user named, if it cannot be trusted to the tolerance.
   */
  static Optional<String> doubt(
      Engine engine, Structure structure, Portfolio portfolio, double tolerance) {
    double bound = ErrorBounds.of(engine, structure, portfolio);
    return bound <= tolerance
        ? Optional.empty()
        : Optional.of(
            engine
                + " is an approximation, and on this deal it could be off by "
                + percent(bound)
                + ", past the tolerance of "
                + percent(tolerance)
                + "; use auto, or see the error with cdo2 compare");
  }

  private static String percent(double share) {
    return share >= 1
        ? "100% or more"
        : new BigDecimal(100 * share, new MathContext(2)).stripTrailingZeros().toPlainString()
            + "%";
  }
}
