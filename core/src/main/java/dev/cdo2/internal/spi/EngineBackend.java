package dev.cdo2.internal.spi;

import dev.cdo2.internal.lattice.BasketPlan;
import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.JointLattice;
import dev.cdo2.internal.lattice.ParentLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.ResolvedTrade;
import org.jspecify.annotations.Nullable;

/** The numerical methods that a back end implements. The caller closes what it is given. */
public interface EngineBackend {
  /** Kreinin's normal approximation; the result is also {@link Traceable}. */
  ConditionalLoss nap(ResolvedTrade payoff, FactorModel model, ParentLaw law);

  /** The convolution method; the result is also {@link Traceable}. */
  ConditionalLoss convolution(ConvolutionPlan plan);

  /** The same from what is known of the pools, which the result closes. */
  ConditionalLoss merges(ConvolutionPlan plan, PoolInputs pools);

  /** Shelton's approximate Monte Carlo. */
  AmcConditionalLoss amc(
      ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform);

  /** The large-pool limit. */
  ConditionalLoss lhp(ResolvedTrade payoff, FactorModel model);

  /** A plain payoff's pool loss as normal, with the equity correction, or as inverse Gaussian. */
  ConditionalLoss twoMoments(ResolvedTrade payoff, FactorModel model, boolean inverseGaussian);

  /** The law of the one pool of a plain payoff. */
  PoolLaw poolLaw(ResolvedTrade payoff, PoolLattice lattice);

  /** The recursion for overlapping pools. */
  ConditionalLoss recursion(JointLattice lattice);

  /** Every pattern of defaults of a few names, whose losses need no lattice. */
  ConditionalLoss enumeration(ResolvedTrade payoff, FactorModel model);

  /**
   * The recursion for a basket. Its outputs are each tranche's chance of having been triggered,
   * then its payout in the period.
   */
  ConditionalLoss basket(BasketPlan plan);

  /** Name-level simulation, in sizes that are multiples of {@link #PATH_GRANULE}. */
  Sampler mc(ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform);

  /** The names' defaults alone, for a pool of loans. */
  DefaultSource defaults(ResolvedTrade payoff, FactorModel model);

  /** What a simulation's risk needs of a payoff. */
  PayoffShifts shifts(ResolvedTrade payoff);

  int PATH_GRANULE = 128;

  /** The cumulants and the law of up to so many of a pool's names. */
  PartSums partSums(FactorModel model, int mostNames);
}
