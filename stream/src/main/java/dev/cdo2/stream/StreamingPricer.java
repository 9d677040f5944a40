package dev.cdo2.stream;

import dev.cdo2.pricing.MarketUpdates;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.Objects;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** A {@link Pricer} on its own thread, which prices once for all the ticks that were waiting. */
public final class StreamingPricer extends TickStream {
  private StreamingPricer(Builder builder, StreamSettings settings) {
    super(
        new PricingAgent(
            new OfPricer(builder.pricer.build(), builder.listener),
            settings,
            builder.listener::onError,
            true),
        settings);
  }

  /** Starts a stream around the pricer that the builder will make. */
  public static Builder builder(Pricer.Builder pricer, PriceListener listener) {
    return new Builder(pricer, listener);
  }

  private static final class OfPricer implements Streamed {
    private final Pricer pricer;
    private final PriceListener listener;
    private @Nullable Result result;

    OfPricer(Pricer pricer, PriceListener listener) {
      this.pricer = pricer;
      this.listener = listener;
    }

    @Override
    public MarketUpdates take() {
      return pricer;
    }

    @Override
    public void open() {
      pricer.warmUp();
    }

    @Override
    public boolean price(long seen, int ticks, long oldestTickNanos) {
      result = result == null ? pricer.price() : pricer.price(result);
      listener.onPrice(result, ticks, oldestTickNanos);
      return result.isErrorBoundStale();
    }

    @Override
    public void anchor() {
      var _ = pricer.measureError();
    }

    @Override
    public void close() {
      pricer.close();
    }
  }

  /** Collects a stream's settings. Not thread-safe. */
  public static final class Builder {
    private final Pricer.Builder pricer;
    private final PriceListener listener;
    private final StreamSettings settings = new StreamSettings();

    private Builder(Pricer.Builder pricer, PriceListener listener) {
      this.pricer = Objects.requireNonNull(pricer);
      this.listener = Objects.requireNonNull(listener);
    }

    /**
     * Sets the ring's size, a power of two from 1,024; 1 MiB by default. A tick takes 32 bytes or
     * more.
     */
    public Builder capacityBytes(int bytes) {
      settings.setCapacity(bytes);
      return this;
    }

    /** Sets how the thread waits for ticks; by default it spins, yields and then parks. */
    public Builder idleStrategy(IdleStrategy idle) {
      settings.idle = Objects.requireNonNull(idle);
      return this;
    }

    /**
     * Has a second thread call {@link Pricer#measureError} whenever a price is {@linkplain
     * dev.cdo2.pricing.Result#isErrorBoundStale stale}. Ticks go on meanwhile, and a price is
     * published when it is done. It is off by default, because that thread takes a core and
     * allocates.
     */
    public Builder anchorWhenStale(boolean anchors) {
      settings.anchors = anchors;
      return this;
    }

    /** Starts the thread, and returns once it has warmed up and published its first price. */
    public StreamingPricer start() {
      return new StreamingPricer(this, settings.copy());
    }
  }
}
