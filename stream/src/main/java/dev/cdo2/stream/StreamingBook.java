package dev.cdo2.stream;

import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/**
 * A {@link LiveBook} on threads of its own, which price the trades that the waiting ticks have
 * touched. It can also {@linkplain Builder#estimates estimate} each tick's prices at once.
 *
 * <p>{@link #add}, {@link #remove} and {@link #updateValuationDate} work on the caller's thread,
 * which must not be the listener's. Ticks are still accepted and estimated meanwhile.
 */
public final class StreamingBook extends TickStream {
  private final List<BookPart> parts;
  private final List<PricingAgent> agents;
  private final RingAgent first;

  private StreamingBook(
      List<BookPart> parts, List<PricingAgent> agents, RingAgent first, StreamSettings settings) {
    super(first, settings);
    this.parts = parts;
    this.agents = agents;
    this.first = first;
  }

  /** Starts a stream around the book that the builder will make. */
  public static Builder builder(LiveBook.Builder book, BookListener listener) {
    return new Builder(book, listener);
  }

  @Override
  boolean isListening() {
    return first.isCalling() || agents.stream().anyMatch(RingAgent::isCalling);
  }

  /** As {@link LiveBook#add(String, Trade)}. */
  public void add(String id, Trade trade) {
    add(id, trade, _ -> {});
  }

  /** As {@link LiveBook#add(String, Trade, Consumer)}. */
  public void add(String id, Trade trade, Consumer<Pricer.Builder> settings) {
    whileStill(
        () -> {
          BookPart part =
              holder(id).orElse(trade.children().isEmpty() ? parts.getFirst() : parts.getLast());
          part.book().add(id, trade, settings);
          part.change(part.book());
        });
  }

  /** As {@link LiveBook#remove}. */
  public void remove(String id) {
    whileStill(
        () -> {
          BookPart part = holder(id).orElse(parts.getFirst());
          part.book().remove(id);
          part.change(part.book());
        });
  }

  private Optional<BookPart> holder(String id) {
    return parts.stream().filter(part -> part.book().ids().contains(id)).findFirst();
  }

  /** As {@link LiveBook#updateValuationDate}. The listener then gets other books. */
  public void updateValuationDate(LocalDate date) {
    whileStill(
        () -> {
          List<LiveBook> later =
              Resources.openAll(parts, part -> part.book().on(date), LiveBook::close);
          IntStream.range(0, later.size()).forEach(i -> parts.get(i).change(later.get(i)));
        });
  }

  /**
   * The market with the ticks that the first pricing thread has taken, for a what-if trade, risk or
   * a report.
   */
  public Market market() {
    BookPart part = parts.getFirst();
    part.lock.lock();
    try {
      return part.book().market();
    } finally {
      part.lock.unlock();
    }
  }

  /** Makes a change between two prices of every part. */
  private void whileStill(Runnable change) {
    checkOpen();
    if (isListening()) {
      throw new IllegalStateException(
          "a listener cannot change its book; hand the change to another thread");
    }
    parts.forEach(part -> part.lock.lock());
    try {
      change.run();
    } finally {
      try {
        align(parts);
      } finally {
        parts.forEach(part -> part.lock.unlock());
      }
    }
  }

  /** Has the parts refuse the same ticks, so that they keep one market. */
  private static void align(List<BookPart> parts) {
    List<LiveQuotes> markets = parts.stream().flatMap(part -> part.market().stream()).toList();
    for (LiveQuotes each : markets) {
      synchronized (each) {
        markets.forEach(each::guardAs);
      }
    }
  }

  /** Collects a stream's settings. Not thread-safe. */
  public static final class Builder {
    private final LiveBook.Builder book;
    private final BookListener listener;
    private final StreamSettings settings = new StreamSettings();
    private int threads = 1;
    private double tolerance;

    private Builder(LiveBook.Builder book, BookListener listener) {
      this.book = Objects.requireNonNull(book);
      this.listener = Objects.requireNonNull(listener);
    }

    /** As {@link StreamingPricer.Builder#capacityBytes}. */
    public Builder capacityBytes(int bytes) {
      settings.setCapacity(bytes);
      return this;
    }

    /** As {@link StreamingPricer.Builder#idleStrategy}. */
    public Builder idleStrategy(IdleStrategy idle) {
      settings.idle = Objects.requireNonNull(idle);
      return this;
    }

    /** Has the thread that takes the offers spin on a core of its own, for the lowest latency. */
    public Builder spinning() {
      return idleStrategy(new BusySpinIdleStrategy());
    }

    /** As {@link StreamingPricer.Builder#anchorWhenStale}, for each trade whose price is stale. */
    public Builder anchorWhenStale(boolean anchors) {
      settings.anchors = anchors;
      return this;
    }

    /**
     * Prices the trades on up to so many threads, {@linkplain LiveBook.Builder#split shared out}
     * once; 1 by default.
     */
    public Builder threads(int count) {
      threads = Workers.checked(count);
      return this;
    }

    /**
     * Has one more thread take each tick first, and give the listener an {@link Estimate} of each
     * trade that it touches.
     *
     * @param tolerance the error at which one must not be quoted, as a share of its protection leg
     */
    public Builder estimates(double tolerance) {
      this.tolerance = Checks.between("the tolerance", tolerance, 1e-5, 1, "0.5% is 0.005");
      return this;
    }

    /**
     * Starts the threads, and returns once they have warmed up and published their first prices.
     */
    public StreamingBook start() {
      StreamSettings own = settings.copy();
      List<LiveBook> books =
          Resources.openAll(book.split(threads), LiveBook.Builder::build, LiveBook::close);
      try {
        Estimator estimator =
            tolerance == 0
                ? null
                : new Estimator(books.getFirst().market(), own.labels, listener, tolerance);
        List<BookPart> parts =
            books.stream().map(each -> new BookPart(each, listener, estimator)).toList();
        align(parts);
        List<PricingAgent> agents =
            IntStream.range(0, parts.size())
                .mapToObj(i -> new PricingAgent(parts.get(i), own, listener::onError, i == 0))
                .toList();
        RingAgent first =
            estimator == null && agents.size() == 1
                ? agents.getFirst()
                : new Dispatcher(agents, estimator, own, listener::onError);
        return new StreamingBook(parts, agents, first, own);
      } catch (RuntimeException e) {
        books.forEach(LiveBook::close);
        throw e;
      }
    }
  }
}
