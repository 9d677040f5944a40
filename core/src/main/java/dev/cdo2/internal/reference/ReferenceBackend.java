package dev.cdo2.internal.reference;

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
import org.jspecify.annotations.Nullable;

/** The scalar back end: the papers' formulas as they are written. */
public final class ReferenceBackend implements EngineBackend {
  @Override
  public ConditionalLoss nap(ResolvedTrade payoff, FactorModel model, ParentLaw law) {
    return new ReferenceNap(payoff, model, law);
  }

  @Override
  public ConditionalLoss merges(ConvolutionPlan plan, PoolInputs pools) {
    return new ReferenceMerges(plan, pools);
  }

  @Override
  public AmcConditionalLoss amc(
      ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    return new ReferenceAmc(payoff, model, transform);
  }

  @Override
  public ConditionalLoss lhp(ResolvedTrade payoff, FactorModel model) {
    return new ReferenceAmc(payoff, model, null);
  }

  @Override
  public ConditionalLoss twoMoments(
      ResolvedTrade payoff, FactorModel model, boolean inverseGaussian) {
    return new ReferenceTwoMoments(payoff, model, inverseGaussian);
  }

  @Override
  public PoolLaw poolLaw(ResolvedTrade payoff, PoolLattice lattice) {
    return lattice instanceof SectorLattice sectors
        ? new ReferenceSectorLaw(sectors)
        : new ReferencePoolLaw(lattice);
  }

  @Override
  public ConditionalLoss recursion(JointLattice lattice) {
    return new ReferenceJointRecursion(lattice);
  }

  @Override
  public Sampler mc(ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    return payoff.isBasket()
        ? new BasketPaths(payoff, model)
        : new ReferenceMc(payoff, model, transform);
  }

  @Override
  public ConditionalLoss convolution(ConvolutionPlan plan) {
    return new ReferenceConvolution(plan);
  }

  @Override
  public PayoffShifts shifts(ResolvedTrade payoff) {
    return new ReferenceShifts(payoff);
  }

  @Override
  public ConditionalLoss enumeration(ResolvedTrade payoff, FactorModel model) {
    return new ReferenceEnumeration(payoff, model);
  }

  @Override
  public ConditionalLoss basket(BasketPlan plan) {
    return new ReferenceBasket(plan);
  }

  @Override
  public DefaultSource defaults(ResolvedTrade payoff, FactorModel model) {
    return new ReferenceDefaults(model);
  }

  @Override
  public PartSums partSums(FactorModel model, int mostNames) {
    return new NameOutcomes(model);
  }
}
