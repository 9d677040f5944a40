package dev.cdo2.stream;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.valuation.Inside;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.MarketUpdates;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The trades of a stream that one thread prices, as a book of their own. */
final class BookPart implements Streamed {
  /** Held for each tick and price, and for any change of its trades or its date. */
  final ReentrantLock lock = new ReentrantLock(true);

  private final BookListener listener;
  private final @Nullable Estimator estimator;
  private volatile LiveBook book;
  private volatile boolean changed;

  /** The plain trades come first, so that they do not wait for a CDO-squared. */
  private List<Held> held = List.of();

  /**
   * The market last priced, as numbers; the ticks that the estimates' bases reflect; and whether
   * one has come since.
   */
  private final double[] quotes;

  private long based;
  private boolean ticked;
  private int nextDue;

  private static final class Held {
    final String id;
    final Pricer pricer;
    final Result result;
    int position;
    boolean priced = true;

    /** Whether the listener has had its first price. */
    boolean told;

    @Nullable Estimate estimate;

    Held(LiveBook book, int position) {
      id = book.ids().get(position);
      pricer = book.pricer(position);
      result = book.result(position);
    }

    boolean isSlow() {
      return !Inside.of(pricer).trade().children().isEmpty();
    }
  }

  BookPart(LiveBook book, BookListener listener, @Nullable Estimator estimator) {
    this.book = book;
    this.listener = listener;
    this.estimator = estimator;
    quotes = new double[estimator == null ? 0 : estimator.layout.start[estimator.layout.groups]];
  }

  LiveBook book() {
    return book;
  }

  /** Its market; empty while it has no trade. */
  Optional<LiveQuotes> market() {
    return book.ids().isEmpty()
        ? Optional.empty()
        : Optional.of(Inside.of(book.pricer(0)).quotes());
  }

  /** Under the lock: has the next price take in a book's trades, which may be another book's. */
  void change(LiveBook now) {
    LiveBook before = book;
    book = now;
    if (!now.equals(before)) {
      before.close();
    }
    changed = true;
  }

  @Override
  public boolean isChanged() {
    return changed;
  }

  @Override
  public void open() {
    book.warmUp();
    changed = true;
  }

  @Override
  public MarketUpdates take() {
    lock.lock();
    ticked = true;
    return book;
  }

  @Override
  public void release() {
    lock.unlock();
  }

  private void listTrades() {
    changed = false;
    Map<Pricer, Held> before =
        held.stream().collect(Collectors.toMap(each -> each.pricer, each -> each));
    List<Held> now = new ArrayList<>();
    for (int position = 0; position < book.ids().size(); position++) {
      Held kept = before.remove(book.pricer(position));
      now.add(kept == null ? new Held(book, position) : kept);
      now.getLast().position = position;
    }
    now.sort(Comparator.comparing(Held::isSlow));
    held = now;
    if (estimator != null) {
      estimator.replace(
          before.values().stream().flatMap(each -> Stream.ofNullable(each.estimate)).toList(),
          List.of());
    }
  }

  @Override
  public boolean price(long seen, int ticks, long oldestTickNanos) {
    lock.lock();
    try {
      if (changed) {
        listTrades();
      }
      readQuotes(seen);
      boolean stale = false;
      for (int i = 0; i < held.size(); i++) {
        stale |= price(held.get(i), seen, oldestTickNanos);
      }
      listener.onPrices(book, ticks, oldestTickNanos);
      return stale;
    } finally {
      lock.unlock();
    }
  }

  private void readQuotes(long seen) {
    based = seen;
    ticked = false;
    if (estimator != null && !held.isEmpty()) {
      LiveQuotes market = Inside.of(held.getFirst().pricer).quotes();
      synchronized (market) {
        estimator.layout.read(market, quotes);
      }
    }
  }

  private boolean price(Held trade, long seen, long oldestTickNanos) {
    boolean repriced = false;
    InvalidInputException refusal = null;
    try {
      repriced = book.price(trade.position) || !trade.told;
    } catch (InvalidInputException ofOneTrade) {
      refusal = ofOneTrade;
    }
    trade.priced = refusal == null;
    trade.told = true;
    rebase(trade);
    try {
      if (repriced) {
        listener.onPrice(trade.id, trade.result, seen, oldestTickNanos);
      }
    } catch (RuntimeException fromTheListener) {
      listener.onError(fromTheListener);
    }
    if (refusal != null) {
      listener.onError(refusal);
    }
    return trade.result.isErrorBoundStale();
  }

  private void rebase(Held trade) {
    Estimate estimate = trade.estimate;
    if (estimate != null) {
      estimate.bases.publish(trade.priced ? trade.result : null, quotes, based);
    } else if (estimator != null && trade.priced) {
      Valuation valuation = Inside.of(trade.pricer);
      synchronized (valuation.quotes()) {
        Bases bases = new Bases(estimator.layout, valuation, quotes);
        bases.publish(trade.result, quotes, based);
        estimate =
            new Estimate(
                trade.id,
                valuation.trade().tranches(),
                estimator.layout,
                bases,
                estimator.tolerance);
      }
      trade.estimate = estimate;
      estimator.replace(List.of(), List.of(estimate));
    }
  }

  /**
   * It takes one trade's slopes again. Refused ticks have no price, so it also tells the estimates
   * of those.
   */
  @Override
  public boolean tend(long seen) {
    if (estimator == null) {
      return false;
    }
    lock.lock();
    try {
      if (changed) {
        return true;
      }
      if (ticked) {
        readQuotes(seen);
        held.forEach(this::rebase);
      }
      for (int tried = 0; tried < held.size(); tried++) {
        nextDue = (nextDue + 1) % held.size();
        Held trade = held.get(nextDue);
        if (trade.estimate != null && trade.estimate.bases.isDue()) {
          synchronized (Inside.of(trade.pricer).quotes()) {
            trade.estimate.bases.takeSlopes(quotes);
          }
          rebase(trade);
          return true;
        }
      }
      return false;
    } finally {
      lock.unlock();
    }
  }

  /** The results are the pricing thread's, so each pricer is asked for one of its own. */
  @Override
  public void anchor() {
    LiveBook now = book;
    List<Pricer> pricers;
    synchronized (now) {
      pricers = IntStream.range(0, now.ids().size()).mapToObj(now::pricer).toList();
    }
    for (Pricer pricer : pricers) {
      try {
        if (pricer.price().isErrorBoundStale()) {
          var _ = pricer.measureError();
        }
      } catch (CancellationException closing) {
        throw closing;
      } catch (IllegalStateException | InvalidInputException goneOrWithNoPrice) {
        // The pricing thread reports a trade that has no price.
      }
    }
  }

  @Override
  public void close() {
    book.close();
  }
}
