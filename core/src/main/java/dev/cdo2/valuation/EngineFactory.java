package dev.cdo2.valuation;

import dev.cdo2.Engine;
import dev.cdo2.basket.BasketPaths;
import dev.cdo2.basket.BasketRecursion;
import dev.cdo2.deal.Components;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.IntegratedLoss;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.MixedLoss;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.engine.PoolTransform;
import dev.cdo2.engine.Resources;
import dev.cdo2.engine.SampledLoss;
import dev.cdo2.engine.Sampler;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.input.Checks;
import dev.cdo2.lattice.JointLattice;
import dev.cdo2.lattice.PoolLattice;
import dev.cdo2.simulation.MixedSampler;
import dev.cdo2.simulation.ScenarioSampler;
import dev.cdo2.skew.BaseCorrelationLoss;
import dev.cdo2.skew.BaseCorrelationSampler;
import dev.cdo2.skew.Calls;
import dev.cdo2.skew.ImpliedLoss;
import dev.cdo2.skew.Skew;
import dev.cdo2.skew.Transformation;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Knows which engine can price what, and puts one together from a back end's methods. */
final class EngineFactory {
  /** A tranche under base correlation is a difference, so its two terms need more figures. */
  private static final double FOR_DIFFERENCES = 0.01;

  private final Components components;
  private final Structure structure;
  private final LiveMarket market;
  private final @Nullable Skew skew;
  private final Methods methods;
  private final Sampling sampling;
  private final double tolerance;

  EngineFactory(
      Structure structure,
      LiveMarket market,
      Components components,
      @Nullable Skew skew,
      Methods methods,
      Sampling sampling,
      double tolerance) {
    this.structure = structure;
    this.market = market;
    this.components = components;
    this.skew = skew;
    this.methods = methods;
    this.sampling = sampling;
    this.tolerance = tolerance;
  }

  /** Builds a named engine, or refuses and names one that can price the deal. */
  LossEngine open(Engine engine) {
    String obstacle = obstacle(engine);
    if (!obstacle.isEmpty()) {
      throw Checks.invalid("the %s engine %s", engine, obstacle);
    }
    if (engine == Engine.MC || engine == Engine.AMC) {
      return sampled(engine);
    }
    if (skew != null && !skew.mapsQuantiles()) {
      return new BaseCorrelationLoss(
          skew,
          structure,
          new Calls(skew, structure, market.portfolio),
          call ->
              integrated(engine, call.structure(), call.portfolio(), FOR_DIFFERENCES * tolerance));
    }
    if (skew != null && !structure.mirrored) {
      return new ImpliedLoss(skew);
    }
    List<LossEngine> parts =
        Resources.openAll(
            components.portfolios(),
            portfolio -> integrated(engine, structure, portfolio, tolerance),
            LossEngine::close);
    LossEngine whole =
        parts.size() == 1
            ? parts.getFirst()
            : new MixedLoss(parts, components.weights(), structure, market.times.length);
    return market.portfolio.outerFactors == 0
        ? whole
        : sampling.scenarios(new ScenarioSampler(whole, null, structure, market.portfolio));
  }

  /** Why an engine cannot price the deal; empty if it can. */
  private String obstacle(Engine engine) {
    if (engine == Engine.MC) {
      return "";
    }
    if (structure.isBasket()) {
      return engine == Engine.EXACT ? "" : "cannot price a basket; use exact or mc";
    }
    if (skew != null
        && engine != Engine.AMC
        && (!structure.isPlain() || (skew.mapsQuantiles() && engine != Engine.EXACT))) {
      return "cannot transform pools' losses to a skew; use mc or amc";
    }
    if (structure.isNested() && (engine == Engine.NAP || engine == Engine.NAP_BETA)) {
      return "cannot price children that hold children; use mc or amc";
    }
    boolean forOnePool =
        engine == Engine.POISSON || engine == Engine.NORMAL || engine == Engine.INVERSE_GAUSSIAN;
    return forOnePool && !structure.isPlain()
        ? "prices only a plain CDO of long names; use mc"
        : "";
  }

  private LossEngine integrated(
      Engine engine, Structure payoff, Portfolio portfolio, double allowed) {
    if (payoff.isBasket()) {
      return new BasketRecursion(payoff, portfolio, market.times, allowed);
    }
    ConditionalLoss conditional =
        switch (engine) {
          case NAP -> methods.nap(payoff, portfolio, ParentLaw.NORMAL);
          case NAP_BETA -> methods.nap(payoff, portfolio, ParentLaw.BETA);
          case EXACT ->
              payoff.isPlain()
                  ? methods.recursion(new PoolLattice(payoff, portfolio, false))
                  : methods.recursion(new JointLattice(payoff, portfolio, JointLattice.MOST_MOVES));
          case POISSON -> methods.recursion(new PoolLattice(payoff, portfolio, true));
          case NORMAL, INVERSE_GAUSSIAN ->
              methods.twoMoments(payoff, portfolio, engine == Engine.INVERSE_GAUSSIAN);
          case LHP -> methods.lhp(payoff, portfolio);
          case AUTO, AMC, MC -> throw new IllegalArgumentException(engine + " is not an integral");
        };
    return new IntegratedLoss(conditional, payoff, portfolio, allowed);
  }

  private LossEngine sampled(Engine engine) {
    if (skew != null && skew.isOnOneWholePool()) {
      Calls calls = new Calls(skew, structure, market.portfolio);
      return replicated(
          engine,
          () ->
              new BaseCorrelationSampler(
                  calls, call -> sampler(engine, call.structure(), call.portfolio(), null)));
    }
    // What is recovered is not transformed: a skew says nothing of it.
    Transformation transform =
        skew == null || structure.mirrored ? null : new Transformation(skew, engine == Engine.AMC);
    LossEngine inner =
        replicated(
            engine, () -> mixed(portfolio -> sampler(engine, structure, portfolio, transform)));
    return transform == null ? inner : transform.around(inner);
  }

  private LossEngine replicated(Engine engine, Supplier<Sampler> samplers) {
    return engine == Engine.AMC ? sampling.scenarios(samplers.get()) : sampling.paths(samplers);
  }

  private Sampler mixed(Function<Portfolio, Sampler> sampler) {
    List<Sampler> parts = Resources.openAll(components.portfolios(), sampler, Sampler::close);
    return parts.size() == 1
        ? parts.getFirst()
        : new MixedSampler(parts, components.weights(), sampling.values);
  }

  private Sampler sampler(
      Engine engine, Structure payoff, Portfolio portfolio, @Nullable PoolTransform transform) {
    if (engine == Engine.MC) {
      return payoff.isBasket()
          ? new BasketPaths(payoff, portfolio)
          : methods.mc(payoff, portfolio, transform);
    }
    SampledLoss sampled = methods.amc(payoff, portfolio, transform);
    // Each point leaves kinks, which the integral need not resolve: their error is part of the
    // noise.
    return new ScenarioSampler(
        new IntegratedLoss(sampled, payoff, portfolio, 10 * tolerance), sampled, payoff, portfolio);
  }
}
