package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.quotes.Snapshot;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Many trades on one market that is updated in place. They share its curves, so a tick is
 * bootstrapped once, and {@link #price} works only on the trades that the ticks since the last
 * price have touched. Trades are addressed by their position, from 0, in the order in which they
 * were added.
 *
 * <p>A book owns off-heap memory, which closing it frees. Any thread may use it, and calls from two
 * threads take turns. Once it is {@linkplain #warmUp warm}, updates and prices allocate nothing.
 */
public final class LiveBook implements MarketUpdates, AutoCloseable {
  private final LiveQuotes quotes;
  private final List<String> ids;
  private final List<Pricer> pricers;
  private final Result[] results;

  /** By trade: the revision that its result is of, and whether the last price made that. */
  private final long[] pricedAt;

  private final boolean[] repriced;
  private boolean closed;

  private LiveBook(Builder builder) {
    if (builder.market.index().filter(index -> index.name().equals(Marks.NO_LABEL)).isPresent()) {
      var _ =
          Marks.oneLabel(
              builder.trades.values().stream()
                  .filter(each -> each.trade.isCds())
                  .flatMap(each -> each.trade.indices().stream()));
    }
    quotes = new LiveQuotes(builder.market);
    ids = List.copyOf(builder.trades.keySet());
    List<Pricer.Builder> settings = List.copyOf(builder.trades.values());
    pricers =
        Resources.openAll(
            IntStream.range(0, ids.size()).boxed().toList(),
            trade -> {
              try {
                return settings.get(trade).build(quotes);
              } catch (InvalidInputException e) {
                throw refusal(trade, e);
              }
            },
            Pricer::close);
    results = pricers.stream().map(pricer -> new Result(pricer.valuation)).toArray(Result[]::new);
    pricedAt = new long[results.length];
    Arrays.fill(pricedAt, -1);
    repriced = new boolean[results.length];
    var _ = price();
  }

  /** Starts a book on a market. */
  public static Builder builder(Market market) {
    return new Builder(market);
  }

  /** The trades' ids. */
  public List<String> ids() {
    return ids;
  }

  /**
   * Prices the trades that ticks have touched since the last price, and returns how many they are.
   *
   * @throws InvalidInputException for the first trade that has no price on this market, once the
   *     others have been priced; its result stays as it was
   */
  public int price() {
    synchronized (quotes) {
      var _ = usable();
      InvalidInputException first = null;
      int count = 0;
      for (int trade = 0; trade < results.length; trade++) {
        Pricer pricer = pricers.get(trade);
        repriced[trade] = false;
        try {
          if (pricedAt[trade] != pricer.valuation.revision()) {
            pricer.price(results[trade]);
            pricedAt[trade] = pricer.valuation.revision();
            repriced[trade] = true;
            count++;
          }
        } catch (InvalidInputException e) {
          first = first == null ? refusal(trade, e) : first;
        }
      }
      if (first != null) {
        throw first;
      }
      return count;
    }
  }

  private InvalidInputException refusal(int trade, InvalidInputException cause) {
    return Checks.invalid("trade \"%s\": %s", ids.get(trade), cause.getMessage());
  }

  /** A trade's result as of the last {@link #price}, which the next overwrites. */
  public Result result(int trade) {
    return results[checked(trade)];
  }

  /** Whether the last {@link #price} priced a trade again. */
  public boolean wasRepriced(int trade) {
    synchronized (quotes) {
      return repriced[checked(trade)];
    }
  }

  /** The sum of every tranche's present value, as of the last {@link #price}. */
  public double presentValue() {
    synchronized (quotes) {
      double sum = 0;
      for (Result result : results) {
        for (int t = 0; t < result.trancheCount(); t++) {
          sum += result.presentValue(t);
        }
      }
      return sum;
    }
  }

  /**
   * A trade's pricer, for its {@linkplain Pricer#risk risk} or to {@linkplain Pricer#measureError
   * measure its error}. Its updates are the book's, and the book closes it.
   */
  public Pricer pricer(int trade) {
    return pricers.get(checked(trade));
  }

  /**
   * Each trade's risk, with CS01 by tenor, which {@link RiskReport#sum} nets. The trades are shared
   * out among so many threads, and ticks wait meanwhile.
   *
   * @throws InvalidInputException for the first trade that has no risk on this market
   */
  public List<RiskReport> riskByTrade(int threads) {
    synchronized (quotes) {
      var _ = usable();
      return Workers.map(
          pricers.size(),
          threads,
          trade -> {
            try (Pricer copy = pricers.get(trade).copy()) {
              return copy.risk().report(RiskScope.DEFAULT.withEveryTenor());
            } catch (InvalidInputException e) {
              throw refusal(trade, e);
            }
          });
    }
  }

  /**
   * The market as it stands, after every update. A book that is built on it has the same value. It
   * allocates.
   */
  public Market market() {
    synchronized (quotes) {
      return Snapshot.of(usable());
    }
  }

  private int checked(int trade) {
    return Checks.position("trade", trade, results.length);
  }

  /** As {@link Pricer#warmUp}, for every trade. It leaves the market as it was, and priced. */
  public void warmUp() {
    synchronized (quotes) {
      var _ = usable();
      WarmUp.run(pricers);
      var _ = price();
    }
  }

  @Override
  public int indexOf(String name) {
    synchronized (quotes) {
      return usable().position(name);
    }
  }

  @Override
  public void updateCurve(int name, double[] quotes) {
    synchronized (this.quotes) {
      usable().updateCurve(name, quotes);
    }
  }

  @Override
  public void updateRecovery(int name, double recovery) {
    synchronized (quotes) {
      usable().updateRecovery(name, recovery);
    }
  }

  @Override
  public void updateDefault(int name, double recovery) {
    synchronized (quotes) {
      usable().updateDefault(name, recovery);
    }
  }

  @Override
  public void updateBeta(int name, double beta) {
    synchronized (quotes) {
      usable().updateBeta(quotes.correlation, name, beta);
    }
  }

  @Override
  public void updateZeroRates(double[] zeroRates) {
    synchronized (quotes) {
      usable().updateZeroRates(zeroRates);
    }
  }

  @Override
  public void updateIndexLevels(double[] levels) {
    synchronized (quotes) {
      usable().updateIndexLevels(quotes.onlyIndex(), levels);
    }
  }

  @Override
  public void updateIndexLevels(String index, double[] levels) {
    synchronized (quotes) {
      usable().updateIndexLevels(quotes.index(index), levels);
    }
  }

  @Override
  public void updateCorrelations(double[] values) {
    synchronized (quotes) {
      usable().updateCorrelations(quotes.onlyCorrelation(), values);
    }
  }

  @Override
  public void updateCorrelations(String index, double[] values) {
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
  public void close() {
    synchronized (quotes) {
      closed = true;
      pricers.forEach(Pricer::close);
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
      return new LiveBook(this);
    }
  }
}
