package dev.cdo2.internal.paths;

import dev.cdo2.internal.lattice.BasketPlan;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.function.Supplier;

/**
 * A source of independent, unbiased estimates of one term's {@link PathSlopes}. It belongs to one
 * thread.
 */
public interface SlopeSampler extends AutoCloseable {
  /** Adds one estimate, from so many blocks of {@link PayoffShifts#PATHS} paths. */
  void add(long seed, int blocks, PathSlopes out);

  @Override
  default void close() {}

  /** Plans a term's paths, and returns what opens a sampler of them for each thread. */
  static Supplier<SlopeSampler> of(Term term, EngineBackend backend, double[][] byRow, long seed) {
    if (term.problem().payoff().waterfall != null) {
      return WaterfallSlopes.of(term, backend, seed);
    }
    FactorModel model = term.problem().model();
    if (term.problem().payoff().isBasket()) {
      int steps = BasketPlan.steps(term.problem().times());
      Thresholds thresholds = new Thresholds(model, steps);
      return () -> new BasketSlopes(term, thresholds, steps);
    }
    Thresholds thresholds = new Thresholds(model, 1);
    try (TrancheSlopes pilot =
        new TrancheSlopes(term, thresholds, backend, DateFactorStrata.NONE)) {
      DateFactorStrata strata = pilot.plan(byRow, seed);
      return () -> new TrancheSlopes(term, thresholds, backend, strata);
    }
  }
}
