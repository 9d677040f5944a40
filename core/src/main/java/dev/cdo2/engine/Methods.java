package dev.cdo2.engine;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.lattice.JointLattice;
import dev.cdo2.lattice.PoolLattice;
import org.jspecify.annotations.Nullable;

/** The numerical methods that a back end implements. The caller closes what it is given. */
public interface Methods {
  /** Kreinin's normal approximation; the result is also {@link Traceable}. */
  ConditionalLoss nap(Structure structure, Portfolio portfolio, ParentLaw law);

  /** Shelton's approximate Monte Carlo. */
  SampledLoss amc(Structure structure, Portfolio portfolio, @Nullable PoolTransform transform);

  /** The large-pool limit. */
  ConditionalLoss lhp(Structure structure, Portfolio portfolio);

  /**
   * A plain structure's pool loss as normal, with the equity correction, or as inverse Gaussian.
   */
  ConditionalLoss twoMoments(Structure structure, Portfolio portfolio, boolean inverseGaussian);

  /** The recursion for a plain structure. */
  ConditionalLoss recursion(PoolLattice lattice);

  /** The recursion for overlapping pools. */
  ConditionalLoss recursion(JointLattice lattice);

  /** Name-level simulation, in sizes that are multiples of {@link #PATH_GRANULE}. */
  Sampler mc(Structure structure, Portfolio portfolio, @Nullable PoolTransform transform);

  int PATH_GRANULE = 128;
}
