package dev.cdo2.stream;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.pricing.Pricer;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.agrona.BufferUtil;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * A pricer on its own thread, fed ticks by any number of others through an off-heap ring buffer.
 *
 * <p>An offer never blocks or allocates. It returns false when the ring is full, and the producer
 * then decides whether to retry. Every tick that was accepted reaches a published price or is
 * reported as refused, even across {@link #close}. Names are positions in the market's list of
 * credits.
 *
 * <p>Agrona needs {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}, or on the module
 * path {@code =org.agrona}.
 */
public final class StreamingPricer implements AutoCloseable {
  private final RingBuffer ring;
  private final PricingAgent agent;
  private final Thread thread;
  private final AtomicInteger offering = new AtomicInteger();
  private final AtomicLong backPressured = new AtomicLong();
  private volatile boolean closed;

  private StreamingPricer(Builder builder) {
    try {
      ring =
          new ManyToOneRingBuffer(
              new UnsafeBuffer(
                  BufferUtil.allocateDirectAligned(
                      builder.capacity + RingBufferDescriptor.TRAILER_LENGTH, 64)));
    } catch (LinkageError e) {
      throw new IllegalStateException(
          "Agrona cannot start; run java with --add-opens java.base/jdk.internal.misc="
              + Objects.requireNonNullElse(RingBuffer.class.getModule().getName(), "ALL-UNNAMED"),
          e);
    }
    agent = new PricingAgent(builder.pricer, ring, builder.listener, builder.anchors);
    thread = AgentRunner.startOnThread(new AgentRunner(builder.idle, agent::report, null, agent));
    try {
      agent.started.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Starts a stream around the pricer that the builder will make, on the stream's thread. */
  public static Builder builder(Pricer.Builder pricer, PriceListener listener) {
    return new Builder(pricer, listener);
  }

  /** Offers {@link Pricer#updateCurve}; false on back pressure. */
  public boolean offerCurve(int name, double[] quotes) {
    return offer(Ticks.CURVE, name, 0, quotes);
  }

  /** Offers {@link Pricer#updateRecovery}; false on back pressure. */
  public boolean offerRecovery(int name, double recovery) {
    return offer(Ticks.RECOVERY, name, recovery, null);
  }

  /** Offers {@link Pricer#updateDefault}; false on back pressure. */
  public boolean offerDefault(int name, double recovery) {
    return offer(Ticks.DEFAULT, name, recovery, null);
  }

  /** Offers {@link Pricer#updateBeta}; false on back pressure. */
  public boolean offerBeta(int name, double beta) {
    return offer(Ticks.BETA, name, beta, null);
  }

  /** Offers {@link Pricer#updateZeroRates}; false on back pressure. */
  public boolean offerZeroRates(double[] zeroRates) {
    return offer(Ticks.ZERO_RATES, 0, 0, zeroRates);
  }

  private boolean offer(int type, int name, double value, double @Nullable [] values) {
    if (values != null) {
      Limits.count(
          "values in a tick",
          values.length,
          Math.min(Limits.DATES, Ticks.count(ring.maxMsgLength())));
    }
    offering.incrementAndGet();
    try {
      if (closed || !thread.isAlive()) {
        throw new IllegalStateException("the stream is closed; start a new one");
      }
      boolean accepted = Ticks.write(ring, type, name, value, values);
      if (!accepted) {
        backPressured.incrementAndGet();
      }
      return accepted;
    } finally {
      offering.decrementAndGet();
    }
  }

  /** How many offers have found the ring full. */
  public long backPressuredOffers() {
    return backPressured.get();
  }

  /**
   * Refuses further offers, publishes a price for those accepted, and frees the pricer. It waits
   * for that unless the listener is the caller. It may be called again.
   */
  @Override
  public void close() {
    closed = true;
    while (offering.get() > 0) {
      LockSupport.parkNanos(1000);
    }
    agent.stop();
    try {
      if (!Thread.currentThread().equals(thread)) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Collects a stream's settings. Not thread-safe. */
  public static final class Builder {
    private final Pricer.Builder pricer;
    private final PriceListener listener;
    private int capacity = 1 << 20;
    private boolean anchors;
    private IdleStrategy idle = new BackoffIdleStrategy();

    private Builder(Pricer.Builder pricer, PriceListener listener) {
      this.pricer = Objects.requireNonNull(pricer);
      this.listener = Objects.requireNonNull(listener);
    }

    /**
     * Sets the ring's size, a power of two from 1,024; 1 MiB by default. A tick takes 32 bytes or
     * more.
     */
    public Builder capacityBytes(int bytes) {
      if (bytes < 1024 || Integer.bitCount(bytes) != 1) {
        throw Checks.invalid(
            "a ring of %d bytes cannot be made; give a power of two from 1024", bytes);
      }
      capacity = bytes;
      return this;
    }

    /** Sets how the thread waits for ticks; by default it spins, yields and then parks. */
    public Builder idleStrategy(IdleStrategy idle) {
      this.idle = Objects.requireNonNull(idle);
      return this;
    }

    /**
     * Has a second thread call {@link Pricer#measureError} whenever a price is {@linkplain
     * dev.cdo2.pricing.Result#isErrorBoundStale stale}. Ticks go on meanwhile, and a price is
     * published when it is done. It is off by default, because that thread takes a core and
     * allocates.
     */
    public Builder anchorWhenStale(boolean anchors) {
      this.anchors = anchors;
      return this;
    }

    /** Starts the thread, and returns once it has warmed up and published its first price. */
    public StreamingPricer start() {
      return new StreamingPricer(this);
    }
  }
}
