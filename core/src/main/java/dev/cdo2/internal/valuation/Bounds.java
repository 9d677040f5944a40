package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.Legs;
import java.util.Set;

/**
 * Holds an engine's table to what is true of any expected losses: they are numbers, they lie
 * between the loss so far and the tranche's width, and without shorts they never fall. A breach
 * that the engine's own error explains is mended, and a larger one is refused. A fall that belongs
 * to the model, or to a fitted law, is left and reported. It allocates nothing.
 */
final class Bounds {
  /**
   * The error that explains a breach under any engine: this share of the tranche's greatest
   * expected loss, plus this share of its width.
   */
  private static final double OF_LOSS = 0.1;

  private static final double OF_WIDTH = 0.002;
  private static final double STANDARD_ERRORS = 6;

  /** A fall past this share of that loss is reported, if it is left. */
  private static final double NOTABLE = 0.005;

  /** A breach below this share of the width is rounding. */
  private static final double ROUNDING = 1e-7;

  private final Resolved deal;
  private final Plan plan;
  private final double error;

  /** Whether the engine fits a law to each date on its own, so that its losses need not rise. */
  private final boolean fitted;

  private final Legs legs = new Legs();

  /** Whether a notable fall was left in the table last held. */
  boolean falls;

  Bounds(Resolved deal, Plan plan) {
    this.deal = deal;
    this.plan = plan;
    error = OF_LOSS + plan.errorBound;
    fitted = !Set.of(Engine.EXACT, Engine.CONVOLUTION, Engine.MC).contains(plan.spec.engine());
  }

  /** Throws an {@link dev.cdo2.InvalidInputException} if the table cannot be a price. */
  void hold(Losses losses) {
    for (double loss : losses.expected) {
      if (!Double.isFinite(loss)) {
        throw refusal("is not a number");
      }
    }
    falls = false;
    // Differences of base tranches keep their arbitrage, and report it. A basket's table has other
    // bounds.
    if (plan.byDifferences || deal.payoff.isBasket()) {
      return;
    }
    for (int t = 0; t < deal.payoff.tranches; t++) {
      for (int side = 0; side < deal.payoff.sides(); side++) {
        hold(losses, t, side * deal.market.state.dates * deal.payoff.tranches + t);
      }
    }
  }

  private void hold(Losses losses, int tranche, int first) {
    double[] table = losses.expected;
    int stride = deal.payoff.tranches;
    int last = first + (deal.market.state.dates - 1) * stride;
    double least = deal.leastLoss(first);
    double width = deal.payoff.width[tranche];
    double greatest = least;
    double outside = 0;
    double fall = 0;
    for (int at = first; at <= last; at += stride) {
      outside = Math.max(outside, Math.max(least - table[at], table[at] - width));
      fall = deal.hasShorts ? 0 : Math.max(fall, greatest - Math.max(least, table[at]));
      greatest = Math.max(greatest, table[at]);
    }
    if (Math.max(outside, fall) <= (losses.paths > 0 ? 0 : ROUNDING * width)) {
      return;
    }
    double noise =
        STANDARD_ERRORS
            * losses.standardErrorBp[tranche]
            / deal.spreadScaleBp(tranche, table, legs);
    boolean notable = fall > (NOTABLE + noise) * greatest + 10 * ROUNDING * width;
    // A skew or stochastic recovery gives each date a model of its own.
    boolean ofModel = notable && (deal.skew != null || deal.market.model.loss.isMarkedAgain());
    falls |= ofModel || (notable && fitted);
    if (Math.max(outside, ofModel ? 0 : fall) > (error + noise) * greatest + OF_WIDTH * width) {
      throw refusal(outside > fall ? "lies outside its tranche" : "falls in time");
    }
    // The loss at maturity is the best known, so the earlier ones give way.
    double ceiling = width;
    for (int at = last; at >= first; at -= stride) {
      table[at] = Math.max(least, Math.min(ceiling, table[at]));
      ceiling = deal.hasShorts || ofModel || fitted ? width : table[at];
    }
  }

  private RuntimeException refusal(String fault) {
    return Checks.invalid(
        "the %s engine gave an expected loss that %s, which is no price; use another engine, or a finer tolerance",
        plan.spec.engine(), fault);
  }
}
