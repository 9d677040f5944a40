package dev.cdo2.reference;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.engine.PoolTransform;
import dev.cdo2.engine.SampledLoss;
import dev.cdo2.engine.Sampler;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.lattice.JointLattice;
import dev.cdo2.lattice.PoolLattice;
import org.jspecify.annotations.Nullable;

/** The scalar back end: the papers' formulas as they are written. */
public final class ReferenceMethods implements Methods {
  @Override
  public ConditionalLoss nap(Structure structure, Portfolio portfolio, ParentLaw law) {
    return new ReferenceNap(structure, portfolio, law);
  }

  @Override
  public SampledLoss amc(
      Structure structure, Portfolio portfolio, @Nullable PoolTransform transform) {
    return new ReferenceAmc(structure, portfolio, transform);
  }

  @Override
  public ConditionalLoss lhp(Structure structure, Portfolio portfolio) {
    return new ReferenceAmc(structure, portfolio, null);
  }

  @Override
  public ConditionalLoss twoMoments(
      Structure structure, Portfolio portfolio, boolean inverseGaussian) {
    return new ReferenceTwoMoments(structure, portfolio, inverseGaussian);
  }

  @Override
  public ConditionalLoss recursion(PoolLattice lattice) {
    return new ReferenceRecursion(lattice);
  }

  @Override
  public ConditionalLoss recursion(JointLattice lattice) {
    return new ReferenceJointRecursion(lattice);
  }

  @Override
  public Sampler mc(Structure structure, Portfolio portfolio, @Nullable PoolTransform transform) {
    return new ReferenceMc(structure, portfolio, transform);
  }
}
