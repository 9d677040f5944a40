package dev.cdo2.internal.skew;

import dev.cdo2.internal.curve.TradeDates;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The index's side of a mapping: its pool on a trade's dates, its curve for that maturity, and its
 * calls at that curve's points. Trades that mature together share one. It follows the market
 * without allocating.
 */
final class IndexPool implements LiveQuotes.Shared {
  final BaseCorrelation.Mapping mapping;
  final SinglePool pool;
  final BaseCurve curve;

  /** The labels of its names. */
  final Set<String> names;

  /** By point, under the loss ratio mapping. */
  final double[] calls;

  /** Rises when its names or its curve move. */
  long version;

  /** At maturity: what its live names are expected to lose. */
  double expected;

  private final LiveMarket view;
  private final LiveCorrelation skew;
  private final QuotedCurve quoted;
  private long poolAt = -1;

  /**
   * What an index's pool is made from: a market that has its names and its recovery model, and
   * their curves.
   */
  record Source(
      Market terms,
      Map<String, Double> weights,
      LiveQuotes quotes,
      @Nullable LiveIndex scaled,
      LiveCorrelation skew,
      BaseCorrelation.Mapping mapping) {
    /** One of the market's own indices. */
    static Source of(LiveQuotes quotes, LiveIndex index) {
      return new Source(
          plain(quotes.start, RecoveryModel.of(index.terms, quotes.start)),
          Marks.weights(index.terms, quotes.start),
          quotes,
          index,
          index.correlation,
          index.terms.mapping());
    }

    /** One with a market of its own, all of whose names count equally. */
    static Source apart(
        LiveQuotes own,
        RecoveryModel ofTrade,
        LiveCorrelation skew,
        BaseCorrelation.Mapping mapping) {
      return new Source(
          plain(
              own.start,
              RecoveryModel.of(own.start).isFixed() ? ofTrade : RecoveryModel.of(own.start)),
          Marks.weights(CreditIndex.builder("index").build(), own.start),
          own,
          own.indices.isEmpty() ? null : own.indices.getFirst(),
          skew,
          mapping);
    }

    private static Market plain(Market market, RecoveryModel recovery) {
      return recovery
          .onto(market.toBuilder(credit -> credit.withLoadings()))
          .index(null)
          .indices(List.of())
          .correlation(
              new Correlation.Mixture(
                  List.of(new Correlation.Mixture.Component(0, 1)),
                  Correlation.Mixture.Mixing.PORTFOLIO))
          .tails(Tails.GAUSSIAN)
          .studentCopula(Double.POSITIVE_INFINITY)
          .build();
    }
  }

  IndexPool(Source source, TradeDates dates, EngineBackend backend, double tolerance) {
    mapping = source.mapping;
    skew = source.skew;
    names = source.weights.keySet();
    Trade.Builder trade =
        Trade.builder(Schedule.ofOnePeriod(1))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)));
    source.weights.forEach((name, weight) -> trade.notional("index", name, weight));
    ResolvedTrade whole = ResolvedTrade.of(trade.build(), source.terms, new ArrayList<>());
    view = new LiveMarket(whole, dates, source.terms, source.quotes, source.scaled, skew);
    quoted = new QuotedCurve((BaseCorrelation) skew.start, dates.maturity(), 1);
    curve = quoted.curve;
    calls = new double[curve.count];
    pool = new SinglePool(whole, 0, view, backend, tolerance);
  }

  /** Takes in the market as it stands. */
  void follow() {
    var _ = view.follow();
    pool.follow();
    if (!quoted.follow(skew) && poolAt == pool.version) {
      return;
    }
    poolAt = pool.version;
    version++;
    int maturity = pool.times.length - 1;
    expected = pool.mean(maturity) - pool.lost();
    for (int i = 0; i < calls.length && mapping == BaseCorrelation.Mapping.LOSS_RATIO; i++) {
      calls[i] =
          room(i) > 0
              ? pool.call(curve.strikes[i] * pool.gross, curve.correlations[i], maturity)
              : 0;
    }
  }

  /** Has any laws of its pool be worked out again. */
  void forgetLaws() {
    poolAt = ++pool.version;
  }

  boolean scalesHazards() {
    return view.index != null && view.index.scalesHazards();
  }

  /** What the index can still lose before one of the curve's points. */
  double room(int point) {
    return Math.min(curve.strikes[point] * pool.gross - pool.lost(), pool.surviving());
  }

  @Override
  public void close() {
    pool.close();
  }
}
