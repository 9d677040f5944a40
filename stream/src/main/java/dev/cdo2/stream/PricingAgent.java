package dev.cdo2.stream;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.pricing.MarketUpdates;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Drains the ring into a pricer or a book, and prices once for all that was waiting. An update
 * costs far less than a price, so each tick is applied in turn: a bad one then cannot displace the
 * good one before it.
 */
final class PricingAgent implements Agent, MessageHandler {
  /** Completes when the first price is out, or with what prevented it. */
  final CompletableFuture<Void> started = new CompletableFuture<>();

  private final Supplier<Streamed> builder;
  private final RingBuffer ring;
  private final IndexLabels labels;
  private final Consumer<Throwable> onError;
  private final boolean anchors;

  /** An array of each length that a curve has come in. */
  private final double[] @Nullable [] scratch = new double[Limits.DATES + 1][];

  private @Nullable Open open;
  private volatile boolean stopping;
  private int ticks;
  private long oldestNanos;

  private record Open(Streamed priced, Anchoring anchoring) {}

  PricingAgent(
      Supplier<Streamed> builder,
      RingBuffer ring,
      IndexLabels labels,
      Consumer<Throwable> onError,
      boolean anchors) {
    this.anchors = anchors;
    this.builder = builder;
    this.ring = ring;
    this.labels = labels;
    this.onError = onError;
  }

  @Override
  public void onStart() {
    Streamed priced = null;
    try {
      priced = builder.get();
      priced.warmUp();
      var _ = priced.price();
      priced.publish(0, System.nanoTime());
      open = new Open(priced, new Anchoring(priced::anchor));
      if (anchors) {
        open.anchoring.start();
      }
      started.complete(null);
    } catch (RuntimeException | Error e) {
      if (priced != null) {
        priced.close();
      }
      started.completeExceptionally(e);
    }
  }

  /** Ends the agent once the ring is empty. No producer may write after this. */
  void stop() {
    stopping = true;
  }

  @Override
  public int doWork() {
    if (open == null || (stopping && ring.size() == 0)) {
      throw new AgentTerminationException();
    }
    ticks = 0;
    // Only what is there now, so that fast producers cannot put off the price for ever.
    long end = ring.producerPosition();
    long reached;
    do {
      reached = ring.consumerPosition();
      ring.read(this);
    } while (ring.consumerPosition() > reached && ring.consumerPosition() < end);
    Throwable failure = open.anchoring.takeFailure();
    if (failure != null) {
      tell(failure);
    }
    if (open.anchoring.takeDone() || ticks > 0) {
      try {
        if (open.priced.price() && anchors) {
          open.anchoring.ask();
        }
        open.priced.publish(ticks, ticks > 0 ? oldestNanos : System.nanoTime());
      } catch (RuntimeException | Error e) {
        // Agrona would end the agent on an Error.
        tell(e);
      }
    }
    return ticks;
  }

  @Override
  public void onMessage(int type, MutableDirectBuffer buffer, int at, int length) {
    MarketUpdates market = Objects.requireNonNull(open).priced.market();
    int name = Ticks.name(buffer, at);
    try {
      switch (type) {
        case Ticks.CURVE -> market.updateCurve(name, values(buffer, at, length));
        case Ticks.RECOVERY -> market.updateRecovery(name, Ticks.value(buffer, at, 0));
        case Ticks.DEFAULT -> market.updateDefault(name, Ticks.value(buffer, at, 0));
        case Ticks.BETA -> market.updateBeta(name, Ticks.value(buffer, at, 0));
        case Ticks.ZERO_RATES -> market.updateZeroRates(values(buffer, at, length));
        default -> updateIndex(market, type, name, values(buffer, at, length));
      }
      oldestNanos = ticks++ == 0 ? Ticks.nanos(buffer, at) : oldestNanos;
    } catch (InvalidInputException refused) {
      report(refused);
    }
  }

  private void updateIndex(MarketUpdates market, int type, int label, double[] values) {
    if (type == Ticks.INDEX_LEVELS && label == Ticks.UNNAMED) {
      market.updateIndexLevels(values);
    } else if (type == Ticks.INDEX_LEVELS) {
      market.updateIndexLevels(labels.label(label), values);
    } else if (label == Ticks.UNNAMED) {
      market.updateCorrelations(values);
    } else {
      market.updateCorrelations(labels.label(label), values);
    }
  }

  void report(Throwable error) {
    if (!(error instanceof AgentTerminationException)) {
      tell(error);
    }
  }

  private void tell(Throwable error) {
    try {
      onError.accept(error);
    } catch (RuntimeException | Error fromTheListener) {
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), fromTheListener);
    }
  }

  private double[] values(MutableDirectBuffer buffer, int at, int length) {
    int count = Ticks.count(length);
    double[] values = scratch[count];
    if (values == null) {
      values = new double[count];
      scratch[count] = values;
    }
    for (int i = 0; i < count; i++) {
      values[i] = Ticks.value(buffer, at, i);
    }
    return values;
  }

  @Override
  public void onClose() {
    if (open != null) {
      if (anchors) {
        open.anchoring.close();
      }
      open.priced.close();
    }
  }

  @Override
  public String roleName() {
    return "cdo2-pricer";
  }
}
