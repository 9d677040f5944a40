package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.quotes.Snapshot;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Many trades on one market that is updated in place. They share its curves, so a tick is
 * bootstrapped once, and {@link #price} works only on the trades that the ticks since the last
 * price have touched. Trades are addressed by their position, from 0, in the order in which they
 * were added, so removing one moves those after it.
 *
 * <p>A book owns off-heap memory, which closing it frees. Any thread may use it, and calls from two
 * threads take turns. Once it is {@linkplain #warmUp warm}, updates and prices allocate nothing.
 */
@SuppressWarnings("SynchronizeOnNonFinalField")
public final class LiveBook implements MarketUpdates, AutoCloseable {
  /**
   * A new date replaces it. A call holds the book's lock, and then this one, which the pricers
   * hold.
   */
  private LiveQuotes quotes;

  private List<HeldTrade> trades;
  private List<String> ids = List.of();
  private boolean closed;

  /** What opens a trade. */
  private record Terms(String id, Trade trade, Settings settings) {}

  /** It owns the market. */
  private LiveBook(LiveQuotes quotes, List<Terms> terms) {
    this.quotes = quotes;
    try {
      checkLabels(terms.stream().map(Terms::trade));
      trades =
          Resources.openAll(
              terms,
              each -> new HeldTrade(each.id, each.trade, each.settings, quotes),
              each -> each.pricer.close());
    } catch (RuntimeException e) {
      quotes.close();
      throw e;
    }
    hold(trades);
  }

  private void checkLabels(Stream<Trade> all) {
    if (quotes.start.index().filter(index -> index.name().equals(Marks.NO_LABEL)).isPresent()) {
      var _ = Marks.oneLabel(all.filter(Trade::isCds).flatMap(each -> each.indices().stream()));
    }
  }

  private void hold(List<HeldTrade> held) {
    trades = held;
    ids = held.stream().map(each -> each.id).toList();
    quotes.holdInBaskets(
        held.stream()
            .map(each -> each.pricer.valuation.payoff())
            .filter(ResolvedTrade::isBasket)
            .flatMapToInt(payoff -> Arrays.stream(payoff.marketIndex)));
  }

  /** Starts a book on a market. */
  public static Builder builder(Market market) {
    return new Builder(market);
  }

  /** The trades' ids. */
  public synchronized List<String> ids() {
    return ids;
  }

  /**
   * Adds a trade after the others, with a pricer's default settings, and prices it alone.
   *
   * @throws InvalidInputException if the id is blank or in use, or the trade cannot be priced; the
   *     book is then as it was
   */
  public void add(String id, Trade trade) {
    add(id, trade, _ -> {});
  }

  /** The same with what the consumer sets on its pricer. */
  public synchronized void add(String id, Trade trade, Consumer<Pricer.Builder> settings) {
    synchronized (quotes) {
      Pricer.Builder pricer = Pricer.builder(trade, market());
      settings.accept(pricer);
      if (ids.contains(Checks.label("trade", id))) {
        throw Checks.invalid(
            "the book already has a trade \"%s\"; remove that first, or give another id", id);
      }
      checkLabels(Stream.concat(trades.stream().map(each -> each.trade), Stream.of(trade)));
      try {
        // The shared market knows a default as a tick, and a trade must also fit it as a fact.
        Marks marks = Marks.of(trade, pricer.market);
        var _ = ResolvedTrade.of(marks.trade(), marks.market(), new ArrayList<>());
      } catch (InvalidInputException e) {
        throw HeldTrade.refusal(id, e);
      }
      List<HeldTrade> more = new ArrayList<>(trades);
      try {
        more.add(new HeldTrade(id, trade, pricer.settings, quotes));
      } finally {
        hold(more);
      }
    }
  }

  /**
   * Takes a trade out, and frees its memory. The book may become empty.
   *
   * @throws InvalidInputException if it has no such trade
   */
  public synchronized void remove(String id) {
    synchronized (usable()) {
      if (!ids.contains(id)) {
        throw Checks.invalid("the book has no trade \"%s\"; %s", id, Spelling.suggest(id, ids));
      }
      List<HeldTrade> fewer = new ArrayList<>(trades);
      fewer.remove(ids.indexOf(id)).pricer.close();
      hold(fewer);
    }
  }

  /**
   * Moves the book to a later day, with every quote and level as it stands. That touches every
   * trade, so each is priced afresh, and has a new {@link #pricer} and {@link #result}.
   *
   * @throws InvalidInputException as {@link #on} does; the book is then as it was
   */
  public synchronized void updateValuationDate(LocalDate date) {
    synchronized (usable()) {
      if (!quotes.start.valuationDate().equals(Optional.of(date))) {
        LiveBook later = on(date);
        close();
        closed = false;
        quotes = later.quotes;
        trades = later.trades;
      }
    }
  }

  /**
   * A new book of these trades on a later day, with every quote and level as it stands. Ticks go on
   * while it is built.
   *
   * @throws InvalidInputException if the market has no date or a later one, or a trade or an
   *     index's level has matured
   */
  public LiveBook on(LocalDate date) {
    Market now;
    List<Terms> terms;
    synchronized (this) {
      now = market();
      terms = trades.stream().map(each -> new Terms(each.id, each.trade, each.settings)).toList();
    }
    LocalDate today =
        now.valuationDate()
            .orElseThrow(
                () ->
                    Checks.invalid(
                        "the market has no valuation date to move; build the book on one that has"));
    if (date.isBefore(today)) {
      throw Checks.invalid(
          "%s is before the book's date, %s; give a later one, or build a book on the earlier market",
          date, today);
    }
    return new LiveBook(
        new LiveQuotes(now.toBuilder(credit -> credit).valuationDate(date).build()), terms);
  }

  /**
   * A new book of these trades on a copy of the market as it stands, for a what-if trade, risk or a
   * scenario. Ticks wait only while the quotes are copied. Each trade keeps its engine and any
   * correction, so it has the same price and nothing is simulated, but its error bound is that of a
   * named engine.
   */
  public LiveBook snapshot() {
    Frozen frozen = freeze();
    return new LiveBook(frozen.quotes, frozen.terms);
  }

  private record Frozen(LiveQuotes quotes, List<Terms> terms) {}

  private synchronized Frozen freeze() {
    synchronized (usable()) {
      return new Frozen(
          quotes.copy(),
          trades.stream()
              .map(each -> new Terms(each.id, each.trade, each.pricer.asItStands()))
              .toList());
    }
  }

  /**
   * Prices the trades that ticks have touched since the last price, and returns how many they are.
   *
   * @throws InvalidInputException for the first trade that has no price on this market, once the
   *     others have been priced; its result stays as it was
   */
  public synchronized int price() {
    synchronized (usable()) {
      InvalidInputException first = null;
      int count = 0;
      for (int trade = 0; trade < trades.size(); trade++) {
        try {
          count += trades.get(trade).price() ? 1 : 0;
        } catch (InvalidInputException e) {
          first = first == null ? e : first;
        }
      }
      if (first != null) {
        throw first;
      }
      return count;
    }
  }

  /**
   * Prices one trade if a tick has touched it, and returns whether one had.
   *
   * @throws InvalidInputException if it has no price on this market; its result stays as it was
   */
  public synchronized boolean price(int trade) {
    synchronized (usable()) {
      return held(trade).price();
    }
  }

  /** A trade's result as of the last {@link #price}, which the next overwrites. */
  public Result result(int trade) {
    return held(trade).result;
  }

  /** Whether the last {@link #price} priced a trade again. */
  public synchronized boolean wasRepriced(int trade) {
    return held(trade).repriced;
  }

  /** The sum of every tranche's present value, as of the last {@link #price}. */
  public synchronized double presentValue() {
    double sum = 0;
    for (int trade = 0; trade < trades.size(); trade++) {
      Result result = trades.get(trade).result;
      for (int t = 0; t < result.trancheCount(); t++) {
        sum += result.presentValue(t);
      }
    }
    return sum;
  }

  /**
   * A trade's pricer, for its {@linkplain Pricer#risk risk} or to {@linkplain Pricer#measureError
   * measure its error}. Its updates are the book's, and the book closes it.
   */
  public Pricer pricer(int trade) {
    return held(trade).pricer;
  }

  /**
   * Each trade's risk, with CS01 by tenor, which {@link RiskReport#sum} nets. The trades are shared
   * out among so many threads, on a copy of the market, and ticks go on meanwhile.
   *
   * @throws InvalidInputException for the first trade that has no risk on this market
   */
  public List<RiskReport> riskByTrade(int threads) {
    Frozen frozen = freeze();
    return Workers.map(
        frozen.terms.size(),
        threads,
        trade -> {
          Terms terms = frozen.terms.get(trade);
          try (LiveQuotes own = frozen.quotes.copy();
              Pricer copy = new Pricer(new Valuation(terms.trade, own, terms.settings))) {
            return copy.risk().report(RiskScope.DEFAULT.withEveryTenor());
          } catch (InvalidInputException e) {
            throw HeldTrade.refusal(terms.id, e);
          }
        });
  }

  /**
   * The market as it stands, after every update. A book that is built on it has the same value. It
   * allocates.
   */
  public synchronized Market market() {
    synchronized (usable()) {
      return Snapshot.of(quotes);
    }
  }

  private synchronized HeldTrade held(int trade) {
    return trades.get(Checks.position("trade", trade, trades.size()));
  }

  /**
   * As {@link Pricer#warmUp}, for every trade and its slopes. It leaves the market as it was, and
   * priced.
   */
  public synchronized void warmUp() {
    synchronized (usable()) {
      List<Pricer> pricers = trades.stream().map(each -> each.pricer).toList();
      pricers.forEach(Pricer::risk);
      if (!pricers.isEmpty()) {
        WarmUp.run(pricers);
      }
      var _ = price();
    }
  }

  @Override
  public synchronized int indexOf(String name) {
    synchronized (quotes) {
      return usable().position(name);
    }
  }

  @Override
  public synchronized void updateCurve(int name, double[] quotes) {
    synchronized (this.quotes) {
      usable().updateCurve(name, quotes);
    }
  }

  @Override
  public synchronized void updateRecovery(int name, double recovery) {
    synchronized (quotes) {
      usable().updateRecovery(name, recovery);
    }
  }

  @Override
  public synchronized void updateDefault(int name, double recovery) {
    synchronized (quotes) {
      usable().updateDefault(name, recovery);
    }
  }

  @Override
  public synchronized void updateBeta(int name, double beta) {
    synchronized (quotes) {
      usable().updateBeta(quotes.correlation, name, beta);
    }
  }

  @Override
  public synchronized void updateZeroRates(double[] zeroRates) {
    synchronized (quotes) {
      usable().updateZeroRates(zeroRates);
    }
  }

  @Override
  public synchronized void updateIndexLevels(double[] levels) {
    synchronized (quotes) {
      usable().updateIndexLevels(quotes.onlyIndex(), levels);
    }
  }

  @Override
  public synchronized void updateIndexLevels(String index, double[] levels) {
    synchronized (quotes) {
      usable().updateIndexLevels(quotes.index(index), levels);
    }
  }

  @Override
  public synchronized void updateCorrelations(double[] values) {
    synchronized (quotes) {
      usable().updateCorrelations(quotes.onlyCorrelation(), values);
    }
  }

  @Override
  public synchronized void updateCorrelations(String index, double[] values) {
    synchronized (quotes) {
      usable().updateCorrelations(quotes.index(index).correlation, values);
    }
  }

  private LiveQuotes usable() {
    if (closed) {
      throw new IllegalStateException("the book is closed; build a new one");
    }
    return quotes;
  }

  /** Frees the off-heap memory. It may be called again; an update or a price then throws. */
  @Override
  public synchronized void close() {
    synchronized (quotes) {
      closed = true;
      trades.forEach(each -> each.pricer.close());
      quotes.close();
    }
  }

  /** Collects a book's trades. Not thread-safe. */
  public static final class Builder {
    private final Market market;
    private final Map<String, Pricer.Builder> trades = new LinkedHashMap<>();

    private Builder(Market market) {
      this.market = Objects.requireNonNull(market);
    }

    /**
     * Adds a trade, with a pricer's default settings.
     *
     * @throws InvalidInputException if the id is blank or repeated
     */
    public Builder trade(String id, Trade trade) {
      return trade(id, trade, _ -> {});
    }

    /**
     * Adds a trade, with what the consumer sets on its pricer.
     *
     * @throws InvalidInputException if the id is blank or repeated
     */
    public Builder trade(String id, Trade trade, Consumer<Pricer.Builder> settings) {
      Pricer.Builder pricer = Pricer.builder(trade, market);
      settings.accept(pricer);
      if (trades.putIfAbsent(Checks.label("trade", id), pricer) != null) {
        throw Checks.invalid("trade \"%s\" is repeated; give each trade an id of its own", id);
      }
      return this;
    }

    /**
     * Resolves and prices every trade, and returns the book.
     *
     * @throws InvalidInputException if there are no trades, or one cannot be priced on the market
     */
    public LiveBook build() {
      if (trades.isEmpty()) {
        throw Checks.invalid("the book has no trades; add at least one");
      }
      return new LiveBook(
          new LiveQuotes(market),
          trades.entrySet().stream()
              .map(
                  each -> new Terms(each.getKey(), each.getValue().trade, each.getValue().settings))
              .toList());
    }

    /**
     * Shares the trades among at most so many builders, for a book on each thread. The CDO-squareds
     * go to the later half, so that the quick trades do not wait for them.
     */
    public List<Builder> split(int parts) {
      var _ = Workers.checked(parts);
      long slow = trades.values().stream().filter(each -> !each.trade.children().isEmpty()).count();
      int quick = slow == 0 || slow == trades.size() ? parts : Math.ceilDiv(parts, 2);
      List<Builder> shares = Stream.generate(() -> new Builder(market)).limit(parts).toList();
      int[] next = new int[2];
      trades.forEach(
          (id, pricer) -> {
            int at =
                quick == parts || pricer.trade.children().isEmpty()
                    ? next[0]++ % quick
                    : quick + next[1]++ % (parts - quick);
            shares.get(at).trades.put(id, pricer);
          });
      return trades.isEmpty()
          ? List.of(this)
          : shares.stream().filter(each -> !each.trades.isEmpty()).toList();
    }
  }
}
