package dev.cdo2.stream;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.pricing.MarketUpdates;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A pricer or a book on its own thread, fed ticks by any number of others through an off-heap ring
 * buffer.
 *
 * <p>An offer never blocks or allocates. It returns false when the ring is full, and the producer
 * then decides whether to retry. Every tick that was accepted reaches a published price or is
 * reported as refused, even across {@link #close}. Names are positions in the market's list of
 * credits.
 *
 * <p>Agrona needs {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}, or on the module
 * path {@code =org.agrona}.
 */
public abstract sealed class TickStream implements AutoCloseable
    permits StreamingPricer, StreamingBook {
  private final RingAgent agent;
  private final RingBuffer ring;
  private final IndexLabels labels;
  private final StreamCounters counters;
  private final AtomicInteger offering = new AtomicInteger();
  private final AtomicLong backPressured = new AtomicLong();
  private volatile boolean closed;

  /** It starts the agent that takes the offers. */
  TickStream(RingAgent agent, StreamSettings settings) {
    this.agent = agent;
    ring = agent.ring;
    labels = settings.labels;
    counters = settings.counters;
    agent.start(settings.idle);
  }

  /** What the stream has done so far. */
  public StreamCounters counters() {
    return counters;
  }

  final void checkOpen() {
    if (closed || !agent.isAlive()) {
      throw new IllegalStateException("the stream is closed; start a new one");
    }
  }

  /** Whether the caller is one of the stream's own threads, and so its listener. */
  boolean isListening() {
    return agent.isCalling();
  }

  /** Offers {@link MarketUpdates#updateCurve}; false on back pressure. */
  public boolean offerCurve(int name, double[] quotes) {
    return offer(Ticks.CURVE, name, 0, quotes);
  }

  /** Offers {@link MarketUpdates#updateRecovery}; false on back pressure. */
  public boolean offerRecovery(int name, double recovery) {
    return offer(Ticks.RECOVERY, name, recovery, null);
  }

  /** Offers {@link MarketUpdates#updateDefault}; false on back pressure. */
  public boolean offerDefault(int name, double recovery) {
    return offer(Ticks.DEFAULT, name, recovery, null);
  }

  /** Offers {@link MarketUpdates#updateBeta}; false on back pressure. */
  public boolean offerBeta(int name, double beta) {
    return offer(Ticks.BETA, name, beta, null);
  }

  /** Offers {@link MarketUpdates#updateZeroRates}; false on back pressure. */
  public boolean offerZeroRates(double[] zeroRates) {
    return offer(Ticks.ZERO_RATES, 0, 0, zeroRates);
  }

  /** Offers {@link MarketUpdates#updateIndexLevels(double[])}; false on back pressure. */
  public boolean offerIndexLevels(double[] levels) {
    return offer(Ticks.INDEX_LEVELS, Ticks.UNNAMED, 0, levels);
  }

  /** The same for an index by its label. Only the first offer with a label allocates. */
  public boolean offerIndexLevels(String index, double[] levels) {
    return offer(Ticks.INDEX_LEVELS, labels.numberOf(index), 0, levels);
  }

  /** Offers {@link MarketUpdates#updateCorrelations(double[])}; false on back pressure. */
  public boolean offerCorrelations(double[] values) {
    return offer(Ticks.CORRELATIONS, Ticks.UNNAMED, 0, values);
  }

  /** The same for an index by its label. Only the first offer with a label allocates. */
  public boolean offerCorrelations(String index, double[] values) {
    return offer(Ticks.CORRELATIONS, labels.numberOf(index), 0, values);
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
      checkOpen();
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
   * Refuses further offers, publishes a price for those accepted, and frees what it priced. It
   * waits for that unless the listener is the caller. It may be called again.
   */
  @Override
  public void close() {
    closed = true;
    while (offering.get() > 0) {
      LockSupport.parkNanos(1000);
    }
    agent.stop();
    if (!isListening()) {
      agent.join();
    }
  }
}
