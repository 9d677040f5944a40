package dev.cdo2.stream;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Drains the ring into a pricer and prices once for all that was waiting. An update costs far less
 * than a price, so each tick is applied in turn: a bad one then cannot displace the good one before
 * it.
 */
final class PricingAgent implements Agent, MessageHandler {
  /** Completes when the first price is out, or with what prevented it. */
  final CompletableFuture<Void> started = new CompletableFuture<>();

  private final Pricer.Builder builder;
  private final RingBuffer ring;
  private final PriceListener listener;
  private final boolean anchors;

  /** An array of each length that a curve has come in. */
  private final double[] @Nullable [] scratch = new double[Limits.DATES + 1][];

  private @Nullable Open open;
  private volatile boolean stopping;
  private int ticks;
  private long oldestNanos;

  private record Open(Pricer pricer, Result result, Anchoring anchoring) {}

  PricingAgent(Pricer.Builder builder, RingBuffer ring, PriceListener listener, boolean anchors) {
    this.anchors = anchors;
    this.builder = builder;
    this.ring = ring;
    this.listener = listener;
  }

  @Override
  public void onStart() {
    Pricer pricer = null;
    try {
      pricer = builder.build();
      pricer.warmUp();
      Result result = pricer.price();
      listener.onPrice(result, 0, System.nanoTime());
      open = new Open(pricer, result, new Anchoring(pricer));
      if (anchors) {
        open.anchoring.start();
      }
      started.complete(null);
    } catch (RuntimeException | Error e) {
      if (pricer != null) {
        pricer.close();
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
        if (open.pricer.price(open.result).isErrorBoundStale() && anchors) {
          open.anchoring.ask();
        }
        listener.onPrice(open.result, ticks, ticks > 0 ? oldestNanos : System.nanoTime());
      } catch (RuntimeException | Error e) {
        // Agrona would end the agent on an Error.
        tell(e);
      }
    }
    return ticks;
  }

  @Override
  public void onMessage(int type, MutableDirectBuffer buffer, int at, int length) {
    Pricer pricer = Objects.requireNonNull(open).pricer;
    try {
      switch (type) {
        case Ticks.CURVE -> pricer.updateCurve(Ticks.name(buffer, at), values(buffer, at, length));
        case Ticks.RECOVERY ->
            pricer.updateRecovery(Ticks.name(buffer, at), Ticks.value(buffer, at, 0));
        case Ticks.DEFAULT ->
            pricer.updateDefault(Ticks.name(buffer, at), Ticks.value(buffer, at, 0));
        case Ticks.BETA -> pricer.updateBeta(Ticks.name(buffer, at), Ticks.value(buffer, at, 0));
        default -> pricer.updateZeroRates(values(buffer, at, length));
      }
      oldestNanos = ticks++ == 0 ? Ticks.nanos(buffer, at) : oldestNanos;
    } catch (InvalidInputException refused) {
      report(refused);
    }
  }

  void report(Throwable error) {
    if (!(error instanceof AgentTerminationException)) {
      tell(error);
    }
  }

  private void tell(Throwable error) {
    try {
      listener.onError(error);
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
      open.pricer.close();
    }
  }

  @Override
  public String roleName() {
    return "cdo2-pricer";
  }
}
