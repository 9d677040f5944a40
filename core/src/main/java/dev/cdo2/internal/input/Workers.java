package dev.cdo2.internal.input;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Shares jobs out among threads. */
public final class Workers {
  private Workers() {}

  /**
   * The jobs' results in order, or what the first to fail has thrown. No job is still running when
   * it returns.
   */
  public static <T> List<T> map(int count, int threads, IntFunction<T> job) {
    checked(threads);
    if (threads == 1 || count <= 1) {
      return IntStream.range(0, count).mapToObj(job).toList();
    }
    try (ExecutorService pool = open(Math.min(threads, count))) {
      return join(
          IntStream.range(0, count)
              .mapToObj(i -> CompletableFuture.supplyAsync(() -> job.apply(i), pool))
              .toList());
    }
  }

  /**
   * Has so many threads help while the caller does its own share. All have ended when it returns.
   */
  public static void beside(int helpers, Runnable help, Runnable own) {
    try (ExecutorService pool = open(helpers)) {
      List<CompletableFuture<Void>> running =
          IntStream.range(0, helpers)
              .mapToObj(_ -> CompletableFuture.runAsync(help, pool))
              .toList();
      own.run();
      var _ = join(running);
    }
  }

  private static <T> List<T> join(List<CompletableFuture<T>> results) {
    try {
      return results.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      results.forEach(result -> result.cancel(false));
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** For a caller that hands out its jobs as it goes, and closes this. */
  public static ExecutorService open(int threads) {
    return Executors.newFixedThreadPool(checked(threads), Thread.ofPlatform().daemon().factory());
  }

  public static int checked(int threads) {
    Checks.between("the number of threads", threads, 1, 1024, "give the cores to use");
    return threads;
  }
}
