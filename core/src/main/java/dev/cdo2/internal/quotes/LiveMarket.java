package dev.cdo2.internal.quotes;

import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.curve.NameCurve;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.curve.TradeDates;
import dev.cdo2.internal.model.Balances;
import dev.cdo2.internal.model.Copula;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Flow;
import dev.cdo2.internal.model.LossShape;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One trade's view of some {@link LiveQuotes}: its names' hazards on its dates, their loadings and
 * its discount factors. It {@linkplain #follow follows} the quotes when asked, without allocating.
 * Names are addressed by their position in the {@link Market}.
 *
 * <p>A shock moves this view alone, and lasts until the next. The index's basis and the mapping of
 * a skew do not answer it.
 */
public final class LiveMarket {
  public static final int NOT_HELD = -1;

  public final LiveQuotes quotes;
  public final CreditState state;
  public final FactorModel model;
  public final Discounting schedule;
  public final LiveCorrelation correlation;

  /** The index that scales its curves, if one does. */
  public final @Nullable LiveIndex index;

  /** For each position in the market, the payoff's name, or {@link #NOT_HELD}. */
  public final int[] held;

  private final ResolvedTrade payoff;
  private final Market terms;
  private final NameCurve[] curves;

  /**
   * By the payoff's name: the version of its curve that was read, and its beta if that was updated.
   */
  private final long[] readAt;

  private final double[] betas;

  private long ratesAt = -1;
  private long betasAt;
  private long correlationAt;

  /** On a market of its own, whose indices trades do not name. */
  public LiveMarket(ResolvedTrade payoff, Schedule payments, Market market) {
    this(payoff, TradeDates.of(payments, market.valuationDate()), market, new LiveQuotes(market));
  }

  /** On all of a market's own marks. */
  public LiveMarket(ResolvedTrade payoff, TradeDates dates, Market terms, LiveQuotes quotes) {
    this(
        payoff,
        dates,
        terms,
        quotes,
        quotes.start.index().isEmpty() ? null : quotes.indices.getFirst(),
        quotes.correlation);
  }

  /** The terms give the recovery model, the tails and the loadings. */
  public LiveMarket(
      ResolvedTrade payoff,
      TradeDates dates,
      Market terms,
      LiveQuotes quotes,
      @Nullable LiveIndex index,
      LiveCorrelation correlation) {
    this.payoff = payoff;
    this.terms = terms;
    this.quotes = quotes;
    this.index = index;
    this.correlation = correlation;
    NameCurve[] read = index == null ? quotes.names : index.want().curves;
    curves = read;
    schedule =
        payoff.loans.isEmpty()
            ? new Discounting(dates)
            : new Discounting(
                dates,
                Balances.furtherDates(
                    dates.timeline(),
                    payoff.paysAtOnce,
                    Arrays.stream(payoff.marketIndex).mapToObj(name -> read[name])));
    List<Credit> credits =
        Arrays.stream(payoff.marketIndex).mapToObj(terms.credits()::get).toList();
    double[][] loadings = Loadings.of(terms.correlation(), credits);
    LossShape shape = LossShape.of(payoff, terms, schedule);
    state =
        new CreditState(
            payoff.names,
            schedule.times.length,
            terms.recoveryFloor(),
            shape,
            loadings[0].length > 1 ? Loadings.sectors(terms.correlation(), credits) : null);
    model =
        new FactorModel(state, loadings, new double[] {1}, new Copula(terms.tails()), Flow.LOST);
    readAt = new long[payoff.names];
    betas = new double[payoff.names];
    Arrays.fill(betas, Double.NaN);
    correlationAt = 1;
    held = new int[curves.length];
    Arrays.fill(held, NOT_HELD);
    for (int name = 0; name < payoff.names; name++) {
      held[payoff.marketIndex[name]] = name;
      curves[payoff.marketIndex[name]].want();
      if (payoff.isBasket()) {
        quotes.inBaskets.set(payoff.marketIndex[name]);
      }
    }
    var _ = follow();
  }

  /** A trade's view under its marks. */
  public static LiveMarket of(ResolvedTrade payoff, Marks marks, LiveQuotes quotes) {
    return new LiveMarket(
        payoff,
        TradeDates.of(marks.trade().schedule(), marks.market().valuationDate()),
        marks.market(),
        quotes,
        marks.scaledBy() == Marks.NONE ? null : quotes.indices.get(marks.scaledBy()),
        marks.swap()
            ? new LiveCorrelation(marks.market().correlation())
            : marks.followed().isEmpty()
                ? quotes.correlation
                : quotes.indices.get(marks.followed().getFirst()).correlation);
  }

  /** Another view of the same names, which has only the last date. */
  public LiveMarket atMaturity() {
    return new LiveMarket(payoff, schedule.dates.last(), terms, quotes, index, correlation);
  }

  /** Takes in the quotes as they stand, and returns whether any that it reads has moved. */
  public boolean follow() {
    if (index != null) {
      index.solve();
    }
    long before = state.version();
    boolean rates = ratesAt != quotes.ratesAt;
    if (rates) {
      ratesAt = quotes.ratesAt;
      schedule.update(quotes.clock.discount, 0);
    }
    for (int name = 0; name < readAt.length; name++) {
      if (readAt[name] != curves[payoff.marketIndex[name]].version) {
        read(name);
      }
    }
    followLoadings();
    return rates || before != state.version();
  }

  private void read(int name) {
    NameCurve curve = curves[payoff.marketIndex[name]];
    curve.sample(schedule.times, state.cumulativeHazard, name * state.dates);
    set(name, curve.recovery(), curve.isDefaulted());
    readAt[name] = curve.version;
  }

  private void set(int name, double marked, boolean defaulted) {
    double recovery = payoff.fixedRecovery.orElse(marked);
    state.set(name, payoff.size[name] * (1 - recovery), payoff.size[name] * recovery, defaulted);
  }

  private void followLoadings() {
    boolean moved = correlationAt != correlation.version;
    correlationAt = correlation.version;
    if (moved && correlation.start instanceof Correlation.Flat) {
      model.setFlat(correlation.value(0));
      Arrays.fill(betas, Double.NaN);
    } else if (moved) {
      state.bumpCorrelation(correlation.unplacedShift());
    }
    if ((moved || betasAt != quotes.betasAt) && quotes.hasBetas(correlation)) {
      betasAt = quotes.betasAt;
      for (int name = 0; name < betas.length; name++) {
        double beta = quotes.betas[payoff.marketIndex[name]];
        if (!Double.isNaN(beta) && beta != betas[name]) {
          betas[name] = beta;
          model.setBeta(name, beta);
        }
      }
    }
  }

  /** Moves a held name from its curve. A realised recovery does not move. */
  public void shock(int index, Shock shock) {
    NameCurve curve = curves[index];
    if (curve.isDefaulted() || shock.isNone()) {
      read(held[index]);
    } else {
      curve.sample(shock, schedule.times, state.cumulativeHazard, held[index] * state.dates);
      set(held[index], Math.clamp(curve.recovery() + shock.recovery, 0, 1), shock.defaults);
    }
  }

  /** Writes the cumulative hazards that a shock would give a name, and moves nothing. */
  public void sample(int index, Shock shock, double[] out) {
    curves[index].sample(shock, schedule.times, out, 0);
  }

  /**
   * Adds to every name's spreads and every correlation, and moves the trade's dates nearer by some
   * years.
   */
  public void shockAll(double bp, double correlation, double years) {
    state.bumpCorrelation(correlation + this.correlation.unplacedShift());

    schedule.update(quotes.clock.discount, years);
    Shock shock = new Shock().spread(bp, Shock.EVERY_QUOTE);
    for (int index : payoff.marketIndex) {
      shock(index, shock);
    }
  }

  /** The curve that a name has here. */
  public NameCurve curve(int index) {
    return curves[index];
  }

  /** How many quotes a name has in the market. */
  public int quoteCount(int index) {
    return quotes.names[index].quoteCount();
  }
}
