package dev.cdo2.internal.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Effort;
import dev.cdo2.internal.engine.EngineSpec;
import dev.cdo2.internal.engine.Engines;
import dev.cdo2.internal.engine.IntegratedLoss;
import dev.cdo2.internal.engine.LossEngine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.engine.Replications;
import dev.cdo2.internal.engine.ScenarioSampler;
import dev.cdo2.internal.integral.FactorIntegral;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Flow;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.plan.FewDates;
import dev.cdo2.internal.plan.FirstLosses;
import dev.cdo2.internal.plan.SampledSum;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.skew.Arbitrage;
import dev.cdo2.internal.skew.BaseTranches;
import dev.cdo2.internal.skew.MappingSlopes;
import dev.cdo2.internal.skew.PoolCurve;
import dev.cdo2.internal.skew.QuantileMaps;
import dev.cdo2.internal.skew.Skew;
import dev.cdo2.internal.spi.AmcConditionalLoss;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.Sampler;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The terms that make up a trade's table of losses under one engine. Mixtures, skews and
 * write-downs become terms here, and nothing above asks about them.
 */
final class Plan {

  /**
   * Each of amc's points leaves kinks, which the integral need not resolve: their error is part of
   * the noise.
   */
  private static final double FOR_POINTS = 10;

  /** A sampled spread is within the tolerance at this many standard errors. */
  private static final double STANDARD_ERRORS = 4;

  /** A swap's losses have a closed form, so dates cost it little. */
  private static final double FOR_SWAPS = 1e-9;

  /**
   * Convolution's merges are some tenths of a percent off, so at the default tolerance its dates
   * may cost so many times that.
   */
  private static final double FOR_MERGES = 10;

  final EngineSpec spec;

  /** Whether each tranche is the difference of two base tranches, at their own correlations. */
  final boolean byDifferences;

  /**
   * The largest error that the engine has shown on deals like this, under the worst of the models,
   * on the market as it stood.
   */
  final double errorBound;

  private final Resolved deal;
  private final Legs scratch = new Legs();
  final List<Term> terms = new ArrayList<>();
  private final List<BaseTranches> differences = new ArrayList<>();
  private final @Nullable QuantileMaps maps;
  private final @Nullable Arbitrage inTable;
  private List<String> arbitrage = List.of();

  Plan(Resolved deal, Engine engine, double tolerance) {
    this(deal, Engines.of(engine), tolerance);
  }

  Plan(Resolved deal, EngineSpec spec, double tolerance) {
    this.deal = deal;
    this.spec = spec;
    ResolvedTrade payoff = deal.payoff;
    Skew skew = deal.skew;
    double[] times = deal.market.schedule.times;
    boolean integrates = spec.method() instanceof EngineSpec.Integral;
    // Under a child, a simulation needs the pool's law; an integral takes the market's convention.
    byDifferences =
        skew != null && skew.pricesByDifferences() && (integrates || payoff.isOneWholePool());
    maps =
        skew == null || byDifferences
            ? null
            : new QuantileMaps(skew, !integrates, spec.method() instanceof EngineSpec.Points);
    inTable =
        byDifferences && integrates
            ? new Arbitrage(
                "",
                payoff.poolSlices(),
                _ -> true,
                payoff.gross[0],
                times,
                Objects.requireNonNull(skew).material)
            : null;
    errorBound =
        deal.components.models().stream()
            .map(model -> new Problem(payoff, model, maps, times, 0))
            .mapToDouble(spec.error())
            .max()
            .orElseThrow();
    // A waterfall's paths give every side at once.
    ResolvedTrade fromTop =
        spec.engine() == Engine.MC && payoff.waterfall != null && skew == null
            ? null
            : payoff.writeDowns;
    if (skew != null && byDifferences) {
      PoolCurve curve = skew.curves.getFirst();
      differences.add(
          new BaseTranches(
              0, new Problem(payoff, deal.market.model, null, times, tolerance), curve::at));
      for (int side = 1; fromTop != null && side < payoff.sides(); side++) {
        differences.add(
            new BaseTranches(
                side,
                new Problem(fromTop, deal.market.model.of(Flow.of(side)), null, times, tolerance),
                strike -> curve.at(1 - strike)));
      }
      differences.forEach(side -> terms.addAll(side.terms));
      arbitrage = integrates ? arbitrage : skew.arbitrageInTranches();
    } else {
      deal.components
          .terms(0, model -> new Problem(payoff, model, maps, times, tolerance))
          .forEach(
              term ->
                  terms.addAll(
                      spec.engine() == Engine.CONVOLUTION ? FirstLosses.of(term) : List.of(term)));
      for (int side = 1; fromTop != null && side < payoff.sides(); side++) {
        Flow flow = Flow.of(side);
        // What is recovered is not transformed: a skew says nothing of it.

        terms.addAll(
            deal.components.terms(
                side, model -> new Problem(fromTop, model.of(flow), null, times, tolerance)));
      }
    }
  }

  /**
   * Passes on a gradient's slopes in the betas of base tranches. A write-down reads the curve from
   * the top.
   */
  void addCorrelations(Gradient gradient, MappingSlopes out) {
    for (int side = 0, part = 0; side < differences.size(); side++) {
      BaseTranches each = differences.get(side);
      for (int i = 0; i < each.terms.size(); i++, part++) {
        double strike = each.strike(i);
        out.add(0, side == 0 ? strike : 1 - strike, strike == 0 ? 0 : gradient.betaByPart[part]);
      }
    }
  }

  /** Why the engine cannot price some term; empty if it can price them all. */
  Optional<String> obstacle() {
    return terms.stream().flatMap(term -> spec.obstacle(term.problem()).stream()).findFirst();
  }

  /** Opens the sum of the terms. The caller closes it. */
  LossEngine open(Settings settings) {
    obstacle()
        .ifPresent(
            why -> {
              throw new InvalidInputException(why);
            });
    EngineBackend on = deal.engines;
    FactorModel model = deal.market.model;
    boolean vectors = deal.backend == Backend.SIMD;
    Effort scenarios = Effort.ofScenarios(deal.payoff, model, terms.size(), vectors);
    // Sampling around an integral changes the model's scenario, so it keeps to one thread.
    return switch (spec.method()) {
      case EngineSpec.Integral(var open)
          when model.outerFactors == 0
              || Engines.integratesSectors(spec.engine(), deal.payoff, model) ->
          new FewDates(
              deal.payoff,
              terms,
              deal.marks.swap() ? FOR_SWAPS : settings.integrationTolerance(),
              spec.engine() == Engine.CONVOLUTION
                      && !deal.payoff.isPlain()
                      && settings.integrationTolerance() >= FactorIntegral.DEFAULT_TOLERANCE
                  ? FOR_MERGES
                  : 1,
              p -> open.apply(on, p));
      case EngineSpec.Integral(var open) ->
          sampled(
              p -> new ScenarioSampler(FewDates.of(p, open.apply(on, p)), null, p),
              scenarios,
              settings,
              1);
      case EngineSpec.Points(var open) ->
          sampled(p -> atPoints(open.apply(on, p), p), scenarios, settings, 1);
      case EngineSpec.Paths(var open) ->
          sampled(
              p -> open.apply(on, p),
              Effort.ofPaths(deal.payoff, model.dates, terms.size(), vectors),
              settings,
              settings.threads());
    };
  }

  private static Sampler atPoints(AmcConditionalLoss sampled, Problem p) {
    return new ScenarioSampler(
        FewDates.of(p, new IntegratedLoss(sampled, p, FOR_POINTS * p.tolerance())), sampled, p);
  }

  private LossEngine sampled(
      Function<Problem, Sampler> open, Effort effort, Settings settings, int threads) {
    return new Replications(
        () -> new SampledSum(terms, deal.payoff.tranches, open),
        effort,
        new Replications.Run(
            settings.seed(), settings.paths(), settings.tolerance() / STANDARD_ERRORS, threads),
        deal.valuer,
        deal.tableLength(),
        losses -> spec.engine() == Engine.MC && RareLosses.in(losses, deal, scratch));
  }

  /** Takes in the defaults and the skew as they stand. */
  void follow() {
    deal.updateRealisedLoss();
    for (int side = 0; side < differences.size(); side++) {
      differences.get(side).follow();
    }
  }

  /** Runs an engine of this plan's on the market as it stands, on new paths or on its last. */
  void compute(LossEngine engine, boolean samePaths, Losses out) {
    follow();
    if (maps != null && spec.method() instanceof EngineSpec.Integral) {
      maps.setPrecise(samePaths);
    } else if (maps != null) {
      maps.prepareToSample();
    }
    if (samePaths) {
      engine.repeat(out);
    } else {
      engine.compute(out);
    }
    arbitrage =
        maps != null
            ? maps.arbitrage()
            : inTable != null ? inTable.in(out.expected, out.isIntegrated) : arbitrage;
  }

  /** Any in the losses last computed. */
  List<String> arbitrage() {
    return arbitrage;
  }
}
