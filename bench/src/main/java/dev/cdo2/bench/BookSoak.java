package dev.cdo2.bench;

import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.io.Book;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.stream.BookListener;
import dev.cdo2.stream.StreamingBook;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "weeks",
    description =
        "Stream a book through days of ticks, with trades that come and go; exit status 1 if it keeps memory.")
final class BookSoak implements Callable<Integer>, BookListener {
  /** What the JVM itself may keep meanwhile, such as its compiled code's objects. */
  private static final long SLACK_BYTES = 1 << 20;

  @Parameters(paramLabel = "BOOK")
  Path file;

  @Option(names = "--days", description = "Default ${DEFAULT-VALUE}.")
  int days = 60;

  @Option(names = "--ticks", description = "On each day (default ${DEFAULT-VALUE}).")
  int ticks = 5000;

  private final AtomicLong errors = new AtomicLong();

  @Override
  public Integer call() throws InterruptedException {
    Book book = Book.read(file);
    List<String> ids = List.copyOf(book.trades().keySet());
    MarketMoves moves = MarketMoves.of(book.market(), true);
    LocalDate first = book.market().valuationDate().orElseThrow();
    try (StreamingBook stream =
        StreamingBook.builder(OwnFile.book(file), this).estimates(0.005).start()) {
      long[] early = {};
      for (int day = 1; day <= days; day++) {
        String id = ids.get(day % ids.size());
        stream.remove(id);
        for (int tick = 0; tick < ticks; tick++) {
          moves.advance();
          while (!stream.offerCurve(tick % moves.names(), moves.quotes(tick % moves.names()))) {
            Thread.onSpinWait();
          }
        }
        stream.add(id, Objects.requireNonNull(book.trades().get(id)));
        stream.updateValuationDate(first.plusDays(day));
        early = day == Math.max(1, days / 4) ? settled() : early;
      }
      long[] late = settled();
      System.out.printf(
          Locale.ROOT,
          "%d days, %,d ticks, %d errors. Since day %d the heap has grown by %,d bytes, and native memory by %,d.%n",
          days,
          stream.counters().ticks(),
          errors.get(),
          Math.max(1, days / 4),
          late[0] - early[0],
          late[1] - early[1]);
      return errors.get() == 0
              && late[0] - early[0] < SLACK_BYTES
              && late[1] - early[1] < SLACK_BYTES
          ? 0
          : 1;
    }
  }

  /** The heap and the native memory, once the stream has caught up. */
  private static long[] settled() throws InterruptedException {
    Thread.sleep(3000);
    // The serial collector leaves some dead objects in place, except at every fourth collection.
    long heap = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      heap = Math.min(heap, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return new long[] {heap, NativeMemory.bytes()};
  }

  @Override
  public void onPrices(LiveBook book, int conflated, long oldestTickNanos) {}

  @Override
  public void onError(Throwable error) {
    errors.incrementAndGet();
  }
}
