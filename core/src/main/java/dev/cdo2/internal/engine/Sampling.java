package dev.cdo2.valuation;

import dev.cdo2.Backend;
import dev.cdo2.InvalidInputException;
import dev.cdo2.deal.Legs;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.SampledLoss;
import dev.cdo2.engine.Sampler;
import dev.cdo2.simulation.Effort;
import dev.cdo2.simulation.Replications;
import java.util.function.Supplier;

/** Says how much a structure's samplers may run, and makes engines of them. */
final class Sampling {
  /** A sampled spread is within the tolerance at this many standard errors. */
  private static final double STANDARD_ERRORS = 4;

  /**
   * Rough counts of inner steps that take some tens of seconds, which bound a run to a target
   * error.
   */
  private static final double VECTOR_STEPS = 2e11;

  private static final double SCALAR_STEPS = 1e10;

  /** The length of a table of losses. */
  final int values;

  private final Structure structure;
  private final Portfolio portfolio;
  private final Legs legs;
  private final boolean vectors;
  private final Settings settings;
  private final double passes;

  /** Each path costs {@code passes} times that under one copula. */
  Sampling(
      Structure structure,
      Portfolio portfolio,
      Legs legs,
      Backend backend,
      Settings settings,
      double passes) {
    this.structure = structure;
    this.portfolio = portfolio;
    this.legs = legs;
    this.settings = settings;
    this.passes = passes;
    vectors = backend == Backend.SIMD;
    values = new Losses(structure, portfolio.dates).expected.length;
  }

  /** Name-level simulation, with a sampler for each thread. */
  LossEngine paths(Supplier<Sampler> samplers) {
    double tranches = structure.layers.length + structure.tranches;
    double steps =
        vectors
            ? (structure.names + 4 * tranches) * (portfolio.dates + 20.0)
            : 2.0 * structure.names + tranches * 0.5 * portfolio.dates;
    return new Replications(
        samplers,
        new Effort(Methods.PATH_GRANULE, 512, 8192, budget(steps)),
        plan(settings.threads),
        legs,
        values);
  }

  /**
   * Sampling around an integral. It changes the portfolio's scenario, so it keeps to one thread.
   */
  LossEngine scenarios(Sampler sampler) {
    double pairs = structure.layers.length * (structure.layers.length + 20.0);
    Effort effort =
        portfolio.outerFactors > 0
            ? new Effort(2, 4, 256, budget(4000.0 * portfolio.dates * (structure.names + pairs)))
            : new Effort(
                2 * SampledLoss.GRANULE, 128, 2048, budget(100.0 * portfolio.dates * pairs));
    try {
      return new Replications(() -> sampler, effort, plan(1), legs, values);
    } catch (InvalidInputException e) {
      sampler.close();
      throw e;
    }
  }

  private long budget(double stepsInAPath) {
    return (long) ((vectors ? VECTOR_STEPS : SCALAR_STEPS) / (passes * stepsInAPath));
  }

  private Replications.Plan plan(int threads) {
    return new Replications.Plan(
        settings.seed, settings.paths, settings.tolerance / STANDARD_ERRORS, threads);
  }
}
