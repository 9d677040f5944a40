package dev.cdo2.book;

import dev.cdo2.internal.input.Workers;
import dev.cdo2.io.read.BookFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/**
 * Revalues a book on this machine's threads, and hands over the trades in the book's order. Only a
 * few trades are in memory at once. A book with fewer trades than threads has each trade's
 * scenarios shared out.
 */
public final class LocalRun implements Iterator<Outcome>, AutoCloseable {
  /**
   * The pieces of work for each thread that may be started before the next to be handed over is
   * done.
   */
  private static final int AHEAD = 4;

  private final BookFile book;
  private final List<Scenario> scenarios;
  private final Pricing pricing;
  private final DoubleConsumer progress;
  private final int threads;
  private final int parts;
  private final ExecutorService pool;
  private final Deque<Future<Outcome>> running = new ArrayDeque<>();
  private final AtomicLong priced = new AtomicLong();
  private long started;

  /** Progress is told the share that is done, from any thread. */
  public LocalRun(
      BookFile book,
      List<Scenario> scenarios,
      Pricing pricing,
      int threads,
      DoubleConsumer progress) {
    pool = Workers.open(threads);
    this.book = book;
    this.scenarios = scenarios;
    this.pricing = pricing;
    this.threads = threads;
    this.progress = progress;
    parts = Math.clamp(threads / book.ids.size(), 1, scenarios.size());
  }

  private Outcome work(int trade, int part) {
    List<Scenario> share =
        scenarios.subList(
            (int) ((long) scenarios.size() * part / parts),
            (int) (scenarios.size() * (part + 1L) / parts));
    Outcome outcome =
        Revaluer.run(
            book,
            trade,
            share,
            pricing,
            () ->
                progress.accept(
                    priced.incrementAndGet() / ((double) book.ids.size() * scenarios.size())));
    priced.addAndGet(outcome.failed() ? share.size() : 0);
    return outcome;
  }

  @Override
  public boolean hasNext() {
    for (;
        started < (long) book.ids.size() * parts && running.size() < AHEAD * threads;
        started++) {
      long piece = started;
      running.add(pool.submit(() -> work((int) (piece / parts), (int) (piece % parts))));
    }
    return !running.isEmpty();
  }

  @Override
  public Outcome next() {
    return Stream.generate(this::nextPiece).limit(parts).reduce(Outcome::then).orElseThrow();
  }

  private Outcome nextPiece() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    try {
      return running.remove().get();
    } catch (ExecutionException e) {
      throw new IllegalStateException(
          String.valueOf(
              e.getCause() instanceof IllegalStateException explained
                  ? explained.getMessage()
                  : e.getCause()),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the run was interrupted", e);
    }
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
