package dev.cdo2.internal.input;

import java.util.concurrent.CancellationException;

/**
 * Stops a piece of work between two of its steps, on its own thread and on those that it starts. A
 * thread's interrupt flag belongs to the host, and is left alone.
 */
public final class Cancellation {
  private static final InheritableThreadLocal<Cancellation> CURRENT =
      new InheritableThreadLocal<>();

  /** Until some work is cancelled, a check reads nothing else. */
  private static volatile boolean any;

  private volatile boolean cancelled;

  /** Has the calling thread's work answer to this, for as long as the thread lives. */
  public void govern() {
    CURRENT.set(this);
  }

  public void cancel() {
    cancelled = true;
    any = true;
  }

  /** Throws a {@link CancellationException} if the calling thread's work is cancelled. */
  public static void check() {
    Cancellation own = any ? CURRENT.get() : null;
    if (own != null && own.cancelled) {
      throw new CancellationException("the work was cancelled");
    }
  }
}
