package dev.cdo2.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/**
 * The line on a terminal that says that a run is still going, and how far it is if that is known.
 * It appears after two seconds, and makes way for anything else that is printed.
 */
final class StatusLine implements AutoCloseable {
  private static final long QUIET_MILLIS = 2000;
  private static final long TICK_MILLIS = 250;
  private static final String ERASE = "\033[K";

  private final PrintWriter terminal;
  private final long start = System.nanoTime();
  private final Thread ticker;
  private volatile String doing = "Working";
  private boolean shown;
  private boolean closed;

  StatusLine(PrintWriter terminal) {
    this.terminal = terminal;
    ticker = Thread.ofPlatform().daemon().name("cdo2-status").start(this::tick);
  }

  /** The launcher knows about standard error; Java knows only about the other two streams. */
  static boolean hasTerminal() {
    String told = System.getProperty("cdo2.terminal");
    return told != null
        ? Boolean.parseBoolean(told)
        : Optional.ofNullable(System.console()).filter(java.io.Console::isTerminal).isPresent();
  }

  void say(String what) {
    doing = what;
  }

  private void tick() {
    try {
      Thread.sleep(QUIET_MILLIS);
      while (show()) {
        Thread.sleep(TICK_MILLIS);
      }
    } catch (InterruptedException ended) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized boolean show() {
    if (!closed) {
      terminal.print(
          doing + ", " + (System.nanoTime() - start) / 1_000_000_000 + " s" + ERASE + "\r");
      terminal.flush();
      shown = true;
    }
    return !closed;
  }

  private synchronized void erase() {
    if (shown) {
      terminal.print(ERASE);
      terminal.flush();
      shown = false;
      // Standard error may reach the terminal through a pipe, and must get there first.
      LockSupport.parkNanos(20_000_000);
    }
  }

  /** A writer that erases this line before it prints. */
  PrintWriter before(PrintWriter writer) {
    return new PrintWriter(
        new Writer() {
          @Override
          public void write(char[] text, int from, int length) {
            synchronized (StatusLine.this) {
              erase();
              writer.write(text, from, length);
              writer.flush();
            }
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        });
  }

  @Override
  public synchronized void close() {
    closed = true;
    ticker.interrupt();
    erase();
  }
}
