package dev.cdo2.internal.skew;

import dev.cdo2.internal.curve.TradeDates;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.quotes.SharedWork;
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
final class IndexPool implements SharedWork.Piece {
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

  final LiveMarket view;
  private final LiveCorrelation skew;
  final QuotedCurve quoted;
  private final @Nullable CallGradient[] gradients;
  private long poolAt = -1;

  /** The market's names under the index's recovery model, and no correlation. */
  private static Market plain(Market market, CreditIndex index) {
    return RecoveryModel.of(index, market)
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

  IndexPool(
      LiveQuotes quotes,
      LiveIndex index,
      TradeDates dates,
      EngineBackend backend,
      SinglePool.Precision precision) {
    Market terms = plain(quotes.start, index.terms);
    Map<String, Double> weights = Marks.weights(index.terms, quotes.start);
    mapping = index.terms.mapping();
    skew = index.correlation;
    names = weights.keySet();
    Trade.Builder trade =
        Trade.builder(Schedule.ofOnePeriod(1))
            .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)));
    weights.forEach((name, weight) -> trade.notional("index", name, weight));
    ResolvedTrade whole = ResolvedTrade.of(trade.build(), terms, new ArrayList<>());
    view = new LiveMarket(whole, dates, terms, quotes, index, skew);
    quoted = new QuotedCurve((BaseCorrelation) skew.start, dates.maturity(), 1);
    curve = quoted.curve;
    calls = new double[curve.count];
    gradients = new CallGradient[curve.count];
    pool = new SinglePool(whole, 0, view, backend, precision);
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
              ? pool.call.at(curve.strikes[i] * pool.gross, curve.correlations[i], maturity)
              : 0;
    }
  }

  /** The slopes of the call at one of the curve's points. */
  CallGradient gradient(int point) {
    CallGradient found = gradients[point];
    if (found == null) {
      found = new CallGradient(pool.call, pool.times.length - 1);
      gradients[point] = found;
    }
    return found;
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
