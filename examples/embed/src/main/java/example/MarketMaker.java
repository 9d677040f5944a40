package example;

import dev.cdo2.io.Book;
import dev.cdo2.market.Credit;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.stream.BookListener;
import dev.cdo2.stream.Estimate;
import dev.cdo2.stream.StreamingBook;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.locks.LockSupport;

/** Keeps a bid and an offer on each trade's first tranche, while its names tick. */
public final class MarketMaker implements BookListener {
  /** Each side is this share of the spread from the middle, and further by the estimate's error. */
  private static final double MARGIN = 0.01;

  /** By trade, in basis points: the bid and the offer, which are 0 while it is not quoted. */
  private final Map<String, double[]> quotes = new ConcurrentSkipListMap<>();

  private int pulled;

  static LiveBook.Builder book(Book file) {
    LiveBook.Builder book = LiveBook.builder(file.market());
    file.trades().forEach(book::trade);
    return book;
  }

  public static void main(String[] arguments) {
    Book file = Book.read(Path.of("book.json"));
    List<Credit> names = file.market().credits();
    MarketMaker maker = new MarketMaker();
    SplittableRandom random = new SplittableRandom(1);
    StreamingBook stream = StreamingBook.builder(book(file), maker).estimates(0.005).start();
    try (stream) {
      for (int tick = 0; tick < 2000; tick++) {
        int name = random.nextInt(1, names.size());
        double move = random.nextDouble(0.99, 1.01);
        double[] curve =
            Arrays.stream(names.get(name).curve().quotes()).map(quote -> move * quote).toArray();
        while (!(tick == 1000 ? stream.offerDefault(0, 0.3) : stream.offerCurve(name, curve))) {
          Thread.onSpinWait();
        }
        LockSupport.parkNanos(1_000_000);
      }
    }
    maker.quotes.forEach(
        (id, quote) ->
            System.out.printf(Locale.ROOT, "%s: %.1f / %.1f bp%n", id, quote[0], quote[1]));
    System.out.printf(
        Locale.ROOT,
        "%d ticks, %d full prices; %d quotes were pulled%n",
        stream.counters().ticks(),
        stream.counters().prices(),
        maker.pulled);
  }

  @Override
  public void onEstimate(Estimate estimate, long tick, long tickNanos) {
    onRebased(estimate);
  }

  @Override
  public void onRebased(Estimate estimate) {
    double[] quote = quotes.computeIfAbsent(estimate.id(), _ -> new double[2]);
    if (estimate.isQuotable(0)) {
      double middle = estimate.parSpreadBp(0);
      double half = MARGIN * middle + estimate.spreadErrorBp(0);
      quote[0] = middle - half;
      quote[1] = middle + half;
    } else {
      pulled += quote[1] > 0 ? 1 : 0;
      Arrays.fill(quote, 0);
    }
  }

  @Override
  public void onPrices(LiveBook book, int ticks, long oldestTickNanos) {}

  @Override
  public void onError(Throwable error) {
    System.err.println(error.getMessage());
  }
}
