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
    Checks.between("the number of threads", threads, 1, 1024, "give the cores to use");
    if (threads == 1 || count <= 1) {
      return IntStream.range(0, count).mapToObj(job).toList();
    }
    try (ExecutorService pool =
        Executors.newFixedThreadPool(
            Math.min(threads, count), Thread.ofPlatform().daemon().factory())) {
      List<CompletableFuture<T>> results =
          IntStream.range(0, count)
              .mapToObj(i -> CompletableFuture.supplyAsync(() -> job.apply(i), pool))
              .toList();
      try {
        return results.stream().map(CompletableFuture::join).toList();
      } catch (CompletionException e) {
        results.forEach(result -> result.cancel(false));
        throw e.getCause() instanceof RuntimeException cause ? cause : e;
      }
    }
  }
}
