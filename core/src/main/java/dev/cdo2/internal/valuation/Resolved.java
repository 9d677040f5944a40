package dev.cdo2.internal.valuation;

import dev.cdo2.Backend;
import dev.cdo2.internal.engine.Replications;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.payoff.TrancheValuer;
import dev.cdo2.internal.plan.Components;
import dev.cdo2.internal.reference.ReferenceBackend;
import dev.cdo2.internal.skew.Skew;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A trade and a market, resolved once: all that does not depend on the engine. */
final class Resolved {
  final ResolvedTrade payoff;
  final boolean hasShorts;
  final LiveMarket market;
  final TrancheValuer valuer;
  final Backend backend;
  final EngineBackend engines;
  final @Nullable Skew skew;
  final Components components;
  final List<Warning> warnings = new ArrayList<>();

  Resolved(Trade trade, Market start, Settings settings) {
    Backend wanted = settings.backend();
    List<String> inTrade = new ArrayList<>();
    payoff = ResolvedTrade.of(trade, start, inTrade);
    inTrade.forEach(text -> warnings.add(new Warning(Warning.Kind.TRADE, text)));
    hasShorts = payoff.hasShorts();
    market = new LiveMarket(payoff, trade.schedule(), start);
    valuer = new TrancheValuer(trade, payoff, market.schedule);
    Optional<String> obstacle =
        wanted == Backend.AUTO ? VectorBackend.obstacle() : Optional.empty();
    obstacle.ifPresent(
        why ->
            warnings.add(
                new Warning(Warning.Kind.BACK_END, "running on the scalar back end: " + why)));
    backend = obstacle.isPresent() || wanted == Backend.SCALAR ? Backend.SCALAR : Backend.SIMD;
    engines = backend == Backend.SIMD ? VectorBackend.backend() : new ReferenceBackend();
    skew =
        start.correlation() instanceof BaseCorrelation base
            ? new Skew(
                base, trade.schedule(), payoff, market, engines, settings.integrationTolerance())
            : null;
    components =
        (skew != null ? skew.copula : start.correlation()) instanceof Correlation.Mixture mixture
            ? Components.of(market.model, market.state, mixture)
            : Components.student(market.model, start.copulaDegrees());
    warnings.addAll(skew == null ? List.of() : skew.arbitrageInCurves());
  }

  int tableLength() {
    return payoff.sides() * market.state.dates * payoff.tranches;
  }

  void updateRealisedLoss() {
    valuer.updateRealisedLoss(market.state.defaulted, market.state.loss, market.state.recovered);
  }

  void close() {
    if (skew != null) {
      skew.close();
    }
  }

  /**
   * The least that a place in the table can hold: what defaults so far have cost, unless a short
   * position can win it back.
   */
  double leastLoss(int at) {
    return hasShorts
        ? 0
        : valuer.past(at / (market.state.dates * payoff.tranches), at % payoff.tranches);
  }

  /** What an error in a tranche's spread is measured against: the spread, unless that is tiny. */
  double spreadScaleBp(int tranche, double[] table, Legs scratch) {
    return Math.max(
        Replications.SMALL_SPREAD_BP,
        Math.abs(valuer.value(tranche, table, scratch).parSpreadBp()));
  }

  /** Works something out while the valuer counts one more of the payoff's names as defaulted. */
  <T> T ifDefaulted(int name, Supplier<T> work) {
    BitSet defaulted = market.state.defaulted;
    boolean had = defaulted.get(name);
    try {
      defaulted.set(name);
      updateRealisedLoss();
      return work.get();
    } finally {
      defaulted.set(name, had);
      updateRealisedLoss();
    }
  }
}
