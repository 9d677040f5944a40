package dev.cdo2.bench;

import dev.cdo2.io.Book;
import dev.cdo2.market.Credit;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.stream.BookListener;
import dev.cdo2.stream.StreamingBook;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * Prints the time of a whole book's price, and the times from tick to price at 1,000 ticks a
 * second. It uses only what every release has, so it runs on any of their jars.
 */
public final class BookTimes implements BookListener {
  private static final int SECONDS = 10;

  private final Histogram nanos = new Histogram(3);
  private volatile boolean timing;

  private BookTimes() {}

  public static void main(String[] arguments) {
    Book file = Book.read(Path.of(arguments[0]));
    LiveBook.Builder builder = LiveBook.builder(file.market());
    file.trades().forEach(builder::trade);
    List<Credit> names = file.market().credits();
    SplittableRandom random = new SplittableRandom(1);
    IntFunction<double[]> moved =
        name -> {
          double factor = random.nextDouble(0.98, 1);
          return Arrays.stream(names.get(name).curve().quotes())
              .map(quote -> factor * quote)
              .toArray();
        };
    BookTimes ticks = new BookTimes();
    try (StreamingBook stream = StreamingBook.builder(builder, ticks).start()) {
      long start = System.nanoTime();
      for (int tick = 0; tick < 1500 * SECONDS; tick++) {
        ticks.timing = tick >= 500 * SECONDS;
        LockSupport.parkNanos(start + tick * 1_000_000L - System.nanoTime());
        var _ = stream.offerCurve(tick % names.size(), moved.apply(tick % names.size()));
      }
    }
    Histogram whole = new Histogram(3);
    try (LiveBook book = builder.build()) {
      for (int round = 0; round < 30; round++) {
        long start = System.nanoTime();
        IntStream.range(0, names.size()).forEach(name -> book.updateCurve(name, moved.apply(name)));
        var _ = book.price();
        whole.recordValue(System.nanoTime() - start);
      }
    }
    System.out.printf(
        Locale.ROOT,
        "{\"whole\": %d, \"p50\": %d, \"p99\": %d}%n",
        whole.getValueAtPercentile(50) / 1000,
        ticks.nanos.getValueAtPercentile(50) / 1000,
        ticks.nanos.getValueAtPercentile(99) / 1000);
  }

  @Override
  public void onPrices(LiveBook book, int ticks, long oldestTickNanos) {
    if (timing && ticks > 0) {
      nanos.recordValue(System.nanoTime() - oldestTickNanos);
    }
  }

  @Override
  public void onError(Throwable error) {
    System.err.println(error);
  }
}
