package dev.cdo2.internal.engine;

import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * The largest error that an approximation has shown in a spread, with a margin of 40%: c g^p max(1,
 * 0.1 / w)^q, where g is the {@link Granularity} and w the thinnest parent tranche's share of the
 * whole. docs/accuracy.md has the measurements.
 */
record Envelope(double c, double p, double q) implements ToDoubleFunction<Problem> {
  @Override
  public double applyAsDouble(Problem problem) {
    ResolvedTrade payoff = problem.payoff();
    double g = payoff.hasShorts() ? Granularity.UNBOUNDED : Granularity.of(payoff, problem.model());
    double thinnest = Arrays.stream(payoff.width).min().orElseThrow() / payoff.base;
    return c * Math.pow(g, p) * Math.pow(Math.max(1, 0.1 / thinnest), q);
  }

  /** This for a CDO-squared, and another for the problems that pass a test. */
  ToDoubleFunction<Problem> or(Predicate<ResolvedTrade> test, Envelope other) {
    return problem -> (test.test(problem.payoff()) ? other : this).applyAsDouble(problem);
  }
}
