package dev.cdo2.simd;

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
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.nap.VectorNap;
import dev.cdo2.simd.nap.VectorTwoMoments;
import dev.cdo2.simd.recursion.VectorJointRecursion;
import dev.cdo2.simd.recursion.VectorRecursion;
import dev.cdo2.simd.sampling.VectorAmc;
import dev.cdo2.simd.sampling.VectorLhp;
import dev.cdo2.simd.sampling.VectorMc;
import org.jspecify.annotations.Nullable;

/** The vector back end. */
final class SimdMethods implements Methods {
  @Override
  public ConditionalLoss nap(Structure structure, Portfolio portfolio, ParentLaw law) {
    return Columns.owning(columns -> new VectorNap(columns, structure, portfolio, law));
  }

  @Override
  public SampledLoss amc(
      Structure structure, Portfolio portfolio, @Nullable PoolTransform transform) {
    return Columns.owning(columns -> new VectorAmc(columns, structure, portfolio, transform));
  }

  @Override
  public ConditionalLoss lhp(Structure structure, Portfolio portfolio) {
    return Columns.owning(columns -> new VectorLhp(columns, structure, portfolio));
  }

  @Override
  public ConditionalLoss twoMoments(
      Structure structure, Portfolio portfolio, boolean inverseGaussian) {
    return Columns.owning(
        columns -> new VectorTwoMoments(columns, structure, portfolio, inverseGaussian));
  }

  @Override
  public ConditionalLoss recursion(PoolLattice lattice) {
    return Columns.owning(columns -> new VectorRecursion(columns, lattice));
  }

  @Override
  public ConditionalLoss recursion(JointLattice lattice) {
    return Columns.owning(columns -> new VectorJointRecursion(columns, lattice));
  }

  @Override
  public Sampler mc(Structure structure, Portfolio portfolio, @Nullable PoolTransform transform) {
    return Columns.owning(columns -> new VectorMc(columns, structure, portfolio, transform));
  }
}
