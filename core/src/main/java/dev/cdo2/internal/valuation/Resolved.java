package dev.cdo2.internal.valuation;

import dev.cdo2.Backend;
import dev.cdo2.internal.engine.Replications;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.Mix;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.payoff.TrancheValuer;
import dev.cdo2.internal.plan.Components;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.reference.ReferenceBackend;
import dev.cdo2.internal.skew.Skew;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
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
  final List<String> warnings = new ArrayList<>();

  /** The arbitrage around its strikes between the points of the skew that it started with. */
  final List<String> inCurves;

  /** The correlation models that it reads. */
  final List<LiveCorrelation> correlations;

  final Marks marks;
  private final @Nullable Mix mix;
  private long followedAt;

  /** Whether a move was taken in by a {@link #follow} that then failed. */
  private boolean moved;

  Resolved(Trade given, LiveQuotes quotes, Settings settings) {
    this(Marks.of(given, quotes.start), quotes, settings);
  }

  Resolved(Marks marks, LiveQuotes quotes, Settings settings) {
    Backend wanted = settings.backend();
    this.marks = marks;
    Trade trade = marks.trade();
    Market start = marks.market();
    warnings.addAll(marks.warnings());
    payoff = ResolvedTrade.of(trade, start, warnings);
    otherDay(start).map(Warning.INDEX_OF_ANOTHER_DAY::of).ifPresent(warnings::add);
    hasShorts = payoff.hasShorts();
    market = LiveMarket.of(payoff, marks, quotes);
    correlations =
        marks.followed().isEmpty()
            ? List.of(market.correlation)
            : marks.followed().stream().map(i -> quotes.indices.get(i).correlation).toList();
    valuer = new TrancheValuer(marks, payoff, market.schedule);
    Optional<String> obstacle =
        wanted == Backend.AUTO ? VectorBackend.obstacle() : Optional.empty();
    obstacle.ifPresent(
        why -> warnings.add(Warning.SCALAR_BACK_END.of("running on the scalar back end: " + why)));
    backend = obstacle.isPresent() || wanted == Backend.SCALAR ? Backend.SCALAR : Backend.SIMD;
    engines = backend == Backend.SIMD ? VectorBackend.backend() : new ReferenceBackend();
    skew =
        start.correlation() instanceof BaseCorrelation
            ? new Skew(
                marks,
                payoff,
                market,
                engines,
                settings.integrationTolerance(),
                settings.tolerance())
            : null;
    mix = skew != null ? skew.copula : market.correlation.mixture().map(Mix::new).orElse(null);
    if (skew == null && mix != null) {
      var _ = market.correlation.write(mix);
    }
    components =
        mix != null
            ? Components.of(market.model, market.state, mix)
            : Components.student(market.model, start.copulaDegrees(), blur());
    inCurves = skew == null ? List.of() : skew.arbitrageInCurves(false);
    followedAt = quotes.version();
  }

  /**
   * The factor moves every name by about the mean beta, and a pool of n equal names has a noise of
   * about 2 / sqrt(n).
   */
  private double blur() {
    double sum = Arrays.stream(payoff.size).sum();
    double squares = Arrays.stream(payoff.size).map(size -> size * size).sum();
    return Math.hypot(market.model.meanBeta(), 2 * Math.sqrt(squares) / sum);
  }

  private static Optional<String> otherDay(Market market) {
    Optional<LocalDate> today = market.valuationDate();
    return Optional.of(market.correlation())
        .flatMap(model -> model instanceof BaseCorrelation skew ? skew.index() : Optional.empty())
        .flatMap(index -> index.market().valuationDate())
        .filter(day -> today.isPresent() && !day.equals(today.get()))
        .map(
            day ->
                "the skew is mapped from an index whose market is of "
                    + day
                    + ", and this market is of "
                    + today.orElseThrow()
                    + "; its spreads are taken as today's, so give the index today's market");
  }

  /** Takes in the quotes as they stand, and returns whether any that the trade reads has moved. */
  boolean follow() {
    if (followedAt == market.quotes.version()) {
      return false;
    }
    long version = market.quotes.version();
    moved |= market.follow();
    if (mix != null && (skew != null ? skew.follow() : market.correlation.write(mix))) {
      components.follow(mix);
      moved = true;
    }
    followedAt = version;
    boolean any = moved;
    moved = false;
    return any;
  }

  boolean scalesHazards() {
    return (market.index != null && market.index.scalesHazards())
        || (skew != null && skew.scalesHazards());
  }

  boolean hasFirstCorrelations() {
    boolean all = true;
    for (int i = 0; i < correlations.size(); i++) {
      all &= correlations.get(i).isAsAtStart();
    }
    return all;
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
