package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.AmcConditionalLoss;
import dev.cdo2.internal.spi.EngineBackend;

/**
 * How a sampler's work comes, in paths.
 *
 * @param granule every estimate's size is a multiple of this
 * @param first the size with which a run to a target error starts: enough to measure that error
 * @param largest the largest size, which bounds memory
 * @param budget the most paths that a run to a target error may take
 */
public record Effort(int granule, int first, int largest, long budget) {
  /** The inner steps, each about one multiply-add of one lane, that take some tens of seconds. */
  private static final double VECTOR_STEPS = 2e11;

  private static final double SCALAR_STEPS = 1e10;

  /**
   * A normal quantile costs about as much as this many steps, and a pair of children has as many
   * partners.
   */
  private static final double OVERHEAD = 20;

  /** About the factor nodes in an integral, and the steps that each name or pair takes at each. */
  private static final double NODES = 100;

  private static final double STEPS_AT_A_NODE = 40;

  /**
   * For name-level simulation of some terms of a payoff. On vectors a name is compared with every
   * date and a tranche takes four operations on each; scalar code skips most dates.
   */
  public static Effort ofPaths(ResolvedTrade payoff, int dates, int terms, boolean vectors) {
    double tranches = payoff.layers.length + payoff.tranches;
    double steps =
        vectors
            ? (payoff.names + 4 * tranches) * (dates + OVERHEAD)
            : 2.0 * payoff.names + tranches * dates / 2;
    return new Effort(EngineBackend.PATH_GRANULE, 512, 8192, budget(terms * steps, vectors));
  }

  /** For sampling around an integral: a path is a whole integral if there are outer factors. */
  public static Effort ofScenarios(
      ResolvedTrade payoff, FactorModel model, int terms, boolean vectors) {
    double pairs = payoff.layers.length * (payoff.layers.length + OVERHEAD);
    double nodes = NODES * model.dates * terms;
    return model.outerFactors > 0
        ? new Effort(2, 4, 256, budget(nodes * STEPS_AT_A_NODE * (payoff.names + pairs), vectors))
        : new Effort(2 * AmcConditionalLoss.GRANULE, 128, 2048, budget(nodes * pairs, vectors));
  }

  private static long budget(double stepsInAPath, boolean vectors) {
    return (long) ((vectors ? VECTOR_STEPS : SCALAR_STEPS) / stepsInAPath);
  }
}
