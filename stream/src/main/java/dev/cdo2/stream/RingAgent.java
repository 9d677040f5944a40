package dev.cdo2.stream;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.agrona.BufferUtil;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.AgentTerminationException;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.jspecify.annotations.Nullable;

/** A thread that drains one ring of ticks. */
abstract class RingAgent implements Agent, MessageHandler {
  final RingBuffer ring;
  private final Consumer<Throwable> onError;

  /** Completes when it is ready for ticks, or with what prevented that. */
  private final CompletableFuture<Void> started = new CompletableFuture<>();

  private final Thread thread;
  private IdleStrategy idle = new BackoffIdleStrategy();
  private volatile boolean stopping;

  RingAgent(StreamSettings settings, Consumer<Throwable> onError) {
    this.onError = onError;
    try {
      ring =
          new ManyToOneRingBuffer(
              new UnsafeBuffer(
                  BufferUtil.allocateDirectAligned(
                      settings.capacity + RingBufferDescriptor.TRAILER_LENGTH, 64)));
    } catch (LinkageError e) {
      throw new IllegalStateException(
          "Agrona cannot start; run java with --add-opens java.base/jdk.internal.misc="
              + Objects.requireNonNullElse(RingBuffer.class.getModule().getName(), "ALL-UNNAMED"),
          e);
    }
    thread = new Thread(() -> new AgentRunner(idle, this::report, null, this).run());
  }

  /** What it does on its thread before the first tick. */
  abstract void open();

  /** What it does after the ticks that were waiting; returns how much work that was. */
  abstract int afterTicks();

  /** Returns once it has opened. Without a way to wait, it spins, yields and then parks. */
  final void start(@Nullable IdleStrategy waiting) {
    idle = Objects.requireNonNullElse(waiting, idle);
    thread.setName(roleName());
    thread.start();
    try {
      started.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public final void onStart() {
    try {
      open();
      started.complete(null);
    } catch (RuntimeException | Error e) {
      started.completeExceptionally(e);
    }
  }

  @Override
  public final int doWork() {
    if (started.isCompletedExceptionally() || (stopping && ring.size() == 0)) {
      throw new AgentTerminationException();
    }
    // Only what is there now, so that fast producers cannot put off the price for ever.
    long end = ring.producerPosition();
    int read = 0;
    long reached;
    do {
      reached = ring.consumerPosition();
      read += ring.read(this);
    } while (ring.consumerPosition() > reached && ring.consumerPosition() < end);
    try {
      return read + afterTicks();
    } catch (RuntimeException | Error e) {
      // Agrona would end the agent on an Error.
      report(e);
      return read;
    }
  }

  final boolean isAlive() {
    return thread.isAlive();
  }

  final boolean isCalling() {
    return Thread.currentThread().equals(thread);
  }

  /** Has it end once the ring is empty. No producer may write after this. */
  final void stop() {
    stopping = true;
  }

  /** Waits for its end. */
  final void join() {
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  final void report(Throwable error) {
    try {
      if (!(error instanceof AgentTerminationException)) {
        onError.accept(error);
      }
    } catch (RuntimeException | Error fromTheListener) {
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), fromTheListener);
    }
  }
}
