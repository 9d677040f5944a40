package dev.cdo2.stream;

import dev.cdo2.InvalidInputException;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.Pricer;
import java.util.Objects;
import java.util.stream.IntStream;
import org.agrona.concurrent.IdleStrategy;

/**
 * A {@link LiveBook} on its own thread, which prices the trades that the waiting ticks have
 * touched.
 */
public final class StreamingBook extends TickStream {
  private StreamingBook(Builder builder) {
    super(
        () -> new OfBook(builder.book.build(), builder.listener),
        builder.listener::onError,
        builder.settings);
  }

  /** Starts a stream around the book that the builder will make, on the stream's thread. */
  public static Builder builder(LiveBook.Builder book, BookListener listener) {
    return new Builder(book, listener);
  }

  private record OfBook(LiveBook market, BookListener listener) implements Streamed {
    @Override
    public void warmUp() {
      market.warmUp();
    }

    @Override
    public boolean price() {
      try {
        var _ = market.price();
      } catch (InvalidInputException ofOneTrade) {
        listener.onError(ofOneTrade);
      }
      boolean stale = false;
      for (int trade = 0; trade < market.ids().size(); trade++) {
        stale |= market.result(trade).isErrorBoundStale();
      }
      return stale;
    }

    @Override
    public void publish(int ticks, long oldestTickNanos) {
      listener.onPrices(market, ticks, oldestTickNanos);
    }

    /** The results are the pricing thread's, so each pricer is asked for one of its own. */
    @Override
    public void anchor() {
      IntStream.range(0, market.ids().size())
          .mapToObj(market::pricer)
          .filter(pricer -> pricer.price().isErrorBoundStale())
          .forEach(Pricer::measureError);
    }

    @Override
    public void close() {
      market.close();
    }
  }

  /** Collects a stream's settings. Not thread-safe. */
  public static final class Builder {
    private final LiveBook.Builder book;
    private final BookListener listener;
    private final StreamSettings settings = new StreamSettings();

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

    /** As {@link StreamingPricer.Builder#anchorWhenStale}, for each trade whose price is stale. */
    public Builder anchorWhenStale(boolean anchors) {
      settings.anchors = anchors;
      return this;
    }

    /** Starts the thread, and returns once it has warmed up and published its first prices. */
    public StreamingBook start() {
      return new StreamingBook(this);
    }
  }
}
