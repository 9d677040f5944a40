package dev.cdo2.cli;

import dev.cdo2.internal.input.Cancellation;
import dev.cdo2.io.text.Inputs;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/**
 * Work on a thread of its own, for a host in another language that must stay free to hear an
 * interrupt. Only the Python package uses it, and it may change with any release.
 */
public final class HostCall {
  private final Cancellation cancellation = new Cancellation();
  private final CompletableFuture<Object> outcome = new CompletableFuture<>();
  private final Thread thread;

  HostCall(Supplier<?> work) {
    thread = Thread.ofPlatform().daemon().name("cdo2-call").unstarted(() -> run(work));
    // In a JVM that the host started, only this class's own loader sees the jar's resources and
    // services.
    thread.setContextClassLoader(HostCall.class.getClassLoader());
    thread.start();
  }

  private void run(Supplier<?> work) {
    cancellation.govern();
    try {
      outcome.complete(work.get());
    } catch (RuntimeException | Error e) {
      outcome.completeExceptionally(e);
    }
  }

  /**
   * Starts a command. Its result is its exit status, its standard output and its standard error.
   *
   * @param files a path and then a text, for each file that exists only for this call
   */
  public static HostCall command(String[] arguments, String[] files) {
    return reading(
        files,
        () -> {
          StringWriter out = new StringWriter();
          StringWriter err = new StringWriter();
          int status = Main.run(new PrintWriter(out), new PrintWriter(err), false, arguments);
          return new String[] {Integer.toString(status), out.toString(), err.toString()};
        });
  }

  /**
   * Starts to open a {@link HostPricer} on a deal or a book, from the arguments that follow {@code
   * price}.
   */
  public static HostCall pricer(String[] arguments, String[] files, boolean book) {
    return reading(files, () -> new HostPricer(arguments, book));
  }

  static HostCall reading(String[] files, Supplier<?> work) {
    Map<String, byte[]> copies = new HashMap<>();
    for (int i = 0; i < files.length; i += 2) {
      copies.put(Inputs.key(Path.of(files[i])), files[i + 1].getBytes(StandardCharsets.UTF_8));
    }
    return new HostCall(() -> Inputs.from(copies, work));
  }

  /** Waits for a time, and returns whether the work has ended. */
  public boolean endsWithin(long millis) throws InterruptedException {
    return thread.join(Duration.ofMillis(millis));
  }

  /** Has the work stop at its next step. */
  public void cancel() {
    cancellation.cancel();
  }

  /** What the work returned; or throws what it threw. */
  public Object result() {
    try {
      return outcome.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
