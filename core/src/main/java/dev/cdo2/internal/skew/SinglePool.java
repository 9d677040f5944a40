package dev.cdo2.internal.skew;

import dev.cdo2.Engine;
import dev.cdo2.internal.engine.EngineSpec;
import dev.cdo2.internal.engine.Engines;
import dev.cdo2.internal.engine.FactorIntegral;
import dev.cdo2.internal.engine.LossEngine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.plan.Components;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.plan.TermSum;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.market.Correlation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One pool alone, as its market stood, to be priced under any correlation. Tables are by date. */
final class SinglePool {
  private static final int MOST_CELLS = 1024;

  final double gross;

  /** The loss if every name defaults, and the largest of one name. */
  final double greatest;

  final double largestLoss;
  final double[] times;
  private final EngineBackend backend;
  final FactorModel laws;
  final CreditState state;
  private final double[] size;

  SinglePool(ResolvedTrade payoff, int pool, LiveMarket market, EngineBackend backend) {
    double[] shares = payoff.shares(pool);
    int[] names = IntStream.range(0, shares.length).filter(name -> shares[name] != 0).toArray();
    this.backend = backend;
    laws = market.model;
    times = market.schedule.times;
    state =
        market.state.copy(names, Arrays.stream(names).mapToDouble(name -> shares[name]).toArray());
    size = Arrays.stream(names).mapToDouble(name -> shares[name] * payoff.size[name]).toArray();
    gross = payoff.gross[pool];
    greatest = Math.max(1e-9 * gross, state.greatestTotal());
    largestLoss = Arrays.stream(state.loss).max().orElseThrow();
  }

  double mean(int date) {
    return IntStream.range(0, size.length)
        .mapToDouble(
            name ->
                -state.loss[name] * Math.expm1(-state.cumulativeHazard[name * times.length + date]))
        .sum();
  }

  /** E[(L - strike)+] under a flat correlation. */
  double[] calls(double strike, double correlation) {
    if (strike <= 0 || strike >= greatest) {
      return IntStream.range(0, times.length)
          .mapToDouble(date -> Math.max(0, mean(date) - strike))
          .toArray();
    }
    ResolvedTrade call =
        new ResolvedTrade(size, new double[] {strike}, new double[] {gross - strike});
    return losses(call, Components.only(laws.flat(state, correlation)), Engine.EXACT, 1e-6);
  }

  /** The same by strike, each at a curve's correlation and worked out once. */
  Function<Double, double[]> calls(BaseCurve curve) {
    Map<Double, double[]> known = new HashMap<>();
    return strike -> known.computeIfAbsent(strike, _ -> calls(strike, curve.at(strike / gross)));
  }

  /** The loss's law under a copula: exact, or as {@code amc} has it, normal given the factor. */
  List<LossLaw> laws(Correlation.Mixture copula, boolean normal) {
    int cells = normal ? MOST_CELLS : state.cells(MOST_CELLS);
    double step = greatest / cells;
    double[] width = DoubleStream.generate(() -> step).limit(cells).toArray();
    // A strike of exactly 0 would bring in the normal engine's equity correction.
    ResolvedTrade grid =
        new ResolvedTrade(
            size,
            IntStream.range(0, cells)
                .mapToDouble(cell -> Math.max(cell, normal ? 1e-9 : 0) * step)
                .toArray(),
            width);
    double[] mixed =
        losses(
            grid,
            Components.of(laws, state, copula),
            normal ? Engine.NORMAL : Engine.EXACT,
            FactorIntegral.DEFAULT_TOLERANCE);
    return IntStream.range(0, times.length)
        .mapToObj(date -> LossLaw.ofTranches(step, cells, cell -> mixed[date * cells + cell]))
        .toList();
  }

  private double[] losses(
      ResolvedTrade tranches, Components models, Engine engine, double tolerance) {
    List<Term> terms =
        models.terms(0, model -> new Problem(tranches, model, null, times, tolerance));
    EngineSpec.Integral method = (EngineSpec.Integral) Engines.of(engine).method();
    try (LossEngine sum = new TermSum(terms, problem -> method.open().apply(backend, problem))) {
      Losses losses = terms.getFirst().problem().newLosses();
      sum.compute(losses);
      return losses.expected;
    }
  }
}
