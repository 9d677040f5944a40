package dev.cdo2.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.basket.BasketPaths;
import dev.cdo2.basket.BasketRecursion;
import dev.cdo2.deal.Legs;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.IntegratedLoss;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.engine.SampledLoss;
import dev.cdo2.engine.Sampler;
import dev.cdo2.engine.VectorBackend;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.input.Checks;
import dev.cdo2.lattice.JointLattice;
import dev.cdo2.lattice.PoolLattice;
import dev.cdo2.reference.ReferenceMethods;
import dev.cdo2.simulation.Effort;
import dev.cdo2.simulation.Replications;
import dev.cdo2.simulation.ScenarioSampler;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Knows which engine can price what, and puts one together from a back end's methods. */
final class EngineFactory {
  /** A sampled spread is within the tolerance at this many standard errors. */
  private static final double STANDARD_ERRORS = 4;

  /**
   * Rough counts of inner steps that take some tens of seconds, which bound a run to a target
   * error.
   */
  private static final double VECTOR_STEPS = 2e11;

  private static final double SCALAR_STEPS = 1e10;

  private final Structure structure;
  private final LiveMarket market;
  private final Portfolio portfolio;
  private final Legs legs;
  private final Backend backend;
  private final Methods methods;
  private final double integrationTolerance;
  private final Replications.Plan plan;

  EngineFactory(
      Structure structure, LiveMarket market, Legs legs, Backend backend, Settings settings) {
    this.structure = structure;
    this.market = market;
    this.portfolio = market.portfolio;
    this.legs = legs;
    this.backend = backend;
    methods = backend == Backend.SIMD ? VectorBackend.methods() : new ReferenceMethods();
    integrationTolerance = settings.integrationTolerance;
    plan =
        new Replications.Plan(
            settings.seed, settings.paths, settings.tolerance / STANDARD_ERRORS, settings.threads);
  }

  /** Builds a named engine, or refuses and names one that can price the deal. */
  LossEngine open(Engine engine) {
    String obstacle =
        switch (engine) {
          case AUTO, MC, EXACT -> "";
          case NAP, NAP_BETA, AMC, LHP, POISSON, NORMAL, INVERSE_GAUSSIAN ->
              obstacleToApproximation(engine);
        };
    if (!obstacle.isEmpty()) {
      throw Checks.invalid("the %s engine %s", engine, obstacle);
    }
    if (structure.isBasket() && engine == Engine.EXACT) {
      return overScenarios(
          new BasketRecursion(structure, portfolio, market.times, integrationTolerance), null);
    }
    return switch (engine) {
      case AUTO -> throw new IllegalArgumentException("auto must be resolved first");
      case NAP -> integrated(methods.nap(structure, portfolio, ParentLaw.NORMAL));
      case NAP_BETA -> integrated(methods.nap(structure, portfolio, ParentLaw.BETA));
      case AMC -> approximateMonteCarlo();
      case MC -> monteCarlo();
      case EXACT ->
          integrated(
              structure.isPlain()
                  ? methods.recursion(new PoolLattice(structure, portfolio, false))
                  : methods.recursion(
                      new JointLattice(structure, portfolio, JointLattice.MOST_MOVES)));
      case POISSON -> integrated(methods.recursion(new PoolLattice(structure, portfolio, true)));
      case NORMAL, INVERSE_GAUSSIAN ->
          integrated(methods.twoMoments(structure, portfolio, engine == Engine.INVERSE_GAUSSIAN));
      case LHP -> integrated(methods.lhp(structure, portfolio));
    };
  }

  private String obstacleToApproximation(Engine engine) {
    if (structure.isBasket()) {
      return "cannot price a basket; use exact or mc";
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

  private LossEngine integrated(ConditionalLoss conditional) {
    return overScenarios(
        new IntegratedLoss(conditional, structure, portfolio, integrationTolerance), null);
  }

  private LossEngine overScenarios(LossEngine inner, @Nullable SampledLoss sampled) {
    if (portfolio.outerFactors == 0 && sampled == null) {
      return inner;
    }
    double pairs = structure.layers.length * (structure.layers.length + 20.0);
    Effort effort =
        portfolio.outerFactors > 0
            ? effort(2, 4, 256, 4000.0 * portfolio.dates * (structure.names + pairs))
            : effort(2 * SampledLoss.GRANULE, 128, 2048, 100.0 * portfolio.dates * pairs);
    // These samplers share the portfolio's scenario, so they keep to one thread.
    Replications.Plan alone =
        new Replications.Plan(plan.seed(), plan.paths(), plan.targetError(), 1);
    try {
      return new Replications(
          () -> new ScenarioSampler(inner, sampled, structure, portfolio),
          effort,
          alone,
          legs,
          values());
    } catch (InvalidInputException e) {
      inner.close();
      throw e;
    }
  }

  private LossEngine approximateMonteCarlo() {
    SampledLoss sampled = methods.amc(structure, portfolio);
    // Each point leaves kinks, which the integral need not resolve: their error is part of the
    // noise.
    return overScenarios(
        new IntegratedLoss(sampled, structure, portfolio, 10 * integrationTolerance), sampled);
  }

  private LossEngine monteCarlo() {
    Supplier<Sampler> samplers =
        structure.isBasket()
            ? () -> new BasketPaths(structure, portfolio)
            : () -> methods.mc(structure, portfolio);
    double steps =
        backend == Backend.SIMD
            ? (structure.names + 4.0 * (structure.layers.length + structure.tranches))
                * (portfolio.dates + 20.0)
            : 2.0 * structure.names
                + (structure.layers.length + structure.tranches) * 0.5 * portfolio.dates;
    return new Replications(
        samplers, effort(Methods.PATH_GRANULE, 512, 8192, steps), plan, legs, values());
  }

  private Effort effort(int granule, int first, int largest, double stepsInAPath) {
    return new Effort(
        granule,
        first,
        largest,
        (long) ((backend == Backend.SIMD ? VECTOR_STEPS : SCALAR_STEPS) / stepsInAPath));
  }

  private int values() {
    return new Losses(structure, portfolio.dates).expected.length;
  }
}
