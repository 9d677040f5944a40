package dev.cdo2.simd;

import dev.cdo2.internal.lattice.BasketPlan;
import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.JointLattice;
import dev.cdo2.internal.lattice.ParentLaw;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.lattice.SectorLattice;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.AmcConditionalLoss;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.DefaultSource;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PartSums;
import dev.cdo2.internal.spi.PayoffShifts;
import dev.cdo2.internal.spi.PoolInputs;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.internal.spi.Sampler;
import dev.cdo2.simd.convolution.VectorConvolution;
import dev.cdo2.simd.convolution.VectorMerges;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.law.OutcomeLaw;
import dev.cdo2.simd.law.SectorLaw;
import dev.cdo2.simd.law.VectorPartSums;
import dev.cdo2.simd.law.VectorPoolLaw;
import dev.cdo2.simd.nap.VectorNap;
import dev.cdo2.simd.nap.VectorTwoMoments;
import dev.cdo2.simd.recursion.VectorBasket;
import dev.cdo2.simd.recursion.VectorJointRecursion;
import dev.cdo2.simd.sampling.VectorAmc;
import dev.cdo2.simd.sampling.VectorBasketMc;
import dev.cdo2.simd.sampling.VectorDefaults;
import dev.cdo2.simd.sampling.VectorEnumeration;
import dev.cdo2.simd.sampling.VectorLhp;
import dev.cdo2.simd.sampling.VectorMc;
import dev.cdo2.simd.sampling.VectorShifts;
import org.jspecify.annotations.Nullable;

/** The vector back end. */
final class SimdBackend implements EngineBackend {
  @Override
  public ConditionalLoss nap(ResolvedTrade payoff, FactorModel model, ParentLaw law) {
    return Columns.owning(columns -> new VectorNap(columns, payoff, model, law));
  }

  @Override
  public AmcConditionalLoss amc(
      ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    return Columns.owning(columns -> new VectorAmc(columns, payoff, model, transform));
  }

  @Override
  public ConditionalLoss lhp(ResolvedTrade payoff, FactorModel model) {
    return Columns.owning(columns -> new VectorLhp(columns, payoff, model));
  }

  @Override
  public ConditionalLoss twoMoments(
      ResolvedTrade payoff, FactorModel model, boolean inverseGaussian) {
    return Columns.owning(columns -> new VectorTwoMoments(columns, payoff, model, inverseGaussian));
  }

  @Override
  public PoolLaw poolLaw(ResolvedTrade payoff, PoolLattice lattice) {
    return Columns.owning(
        columns ->
            lattice instanceof SectorLattice sectors
                ? new SectorLaw(columns, sectors)
                : lattice.isByName()
                    ? new OutcomeLaw(columns, lattice)
                    : new VectorPoolLaw(columns, payoff, lattice));
  }

  @Override
  public ConditionalLoss recursion(JointLattice lattice) {
    return Columns.owning(columns -> new VectorJointRecursion(columns, lattice));
  }

  @Override
  public Sampler mc(ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    return Columns.owning(
        columns ->
            payoff.isBasket()
                ? new VectorBasketMc(columns, payoff, model)
                : new VectorMc(columns, payoff, model, transform));
  }

  @Override
  public ConditionalLoss convolution(ConvolutionPlan plan) {
    return Columns.owning(columns -> new VectorConvolution(columns, plan));
  }

  @Override
  public ConditionalLoss merges(ConvolutionPlan plan, PoolInputs pools) {
    return Columns.owning(columns -> new VectorMerges(columns, plan, pools));
  }

  @Override
  public PayoffShifts shifts(ResolvedTrade payoff) {
    return Columns.owning(columns -> new VectorShifts(columns, payoff));
  }

  @Override
  public ConditionalLoss enumeration(ResolvedTrade payoff, FactorModel model) {
    return Columns.owning(columns -> new VectorEnumeration(columns, payoff, model));
  }

  @Override
  public ConditionalLoss basket(BasketPlan plan) {
    return Columns.owning(columns -> new VectorBasket(columns, plan));
  }

  @Override
  public DefaultSource defaults(ResolvedTrade payoff, FactorModel model) {
    return Columns.owning(columns -> new VectorDefaults(columns, payoff, model));
  }

  @Override
  public PartSums partSums(FactorModel model, int mostNames) {
    return Columns.owning(columns -> new VectorPartSums(columns, model, mostNames));
  }
}
