package dev.cdo2.stream;

import dev.cdo2.internal.input.Cancellation;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A thread that measures a pricer's error again when it is asked to. The pricing thread makes every
 * call, and none but the last waits or allocates.
 */
final class Anchoring implements AutoCloseable {
  private enum State {
    IDLE,
    ASKED,
    DONE,
    CLOSED
  }

  private final Cancellation cancellation = new Cancellation();
  private final Thread thread;
  private final AtomicReference<State> state = new AtomicReference<>(State.IDLE);

  /** What stopped the thread, which is then not asked again. */
  private volatile @Nullable Throwable failure;

  Anchoring(Runnable measure) {
    thread = Thread.ofPlatform().daemon().name("cdo2-anchor").unstarted(() -> work(measure));
  }

  void start() {
    thread.start();
  }

  private void work(Runnable measure) {
    cancellation.govern();
    try {
      for (State now = state.get(); now != State.CLOSED; now = state.get()) {
        if (now == State.ASKED) {
          measure.run();
          state.compareAndSet(State.ASKED, State.DONE);
        } else {
          LockSupport.park();
        }
      }
    } catch (CancellationException _) {
      // The stream is closing.
    } catch (RuntimeException | Error e) {
      failure = e;
    }
  }

  /** Does nothing while an earlier request is under way. */
  void ask() {
    if (state.compareAndSet(State.IDLE, State.ASKED)) {
      LockSupport.unpark(thread);
    }
  }

  /** True once for each new anchor. */
  boolean takeDone() {
    return state.get() == State.DONE && state.compareAndSet(State.DONE, State.IDLE);
  }

  /** Gives a failure once. */
  @Nullable Throwable takeFailure() {
    Throwable found = failure;
    if (found != null) {
      failure = null;
    }
    return found;
  }

  /** Cuts any simulation short, and waits for the thread if it was started. */
  @Override
  public void close() {
    state.set(State.CLOSED);
    cancellation.cancel();
    LockSupport.unpark(thread);
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
