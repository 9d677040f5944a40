package dev.cdo2.cli;

import com.sun.management.ThreadMXBean;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Place;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.MarketUpdates;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.stream.StreamingBook;
import dev.cdo2.trade.Trade;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "latency",
    description =
        "Warm up, then time an update of every name's curve and a price, on one thread. With --one-name, a book is streamed, with estimates.")
final class LatencyCommand implements Runnable {
  private static final long LONGEST_NANOS = TimeUnit.HOURS.toNanos(1);

  @Mixin DealOptions options;
  @Mixin EngineOption engine;
  @Mixin Output output;

  @Option(names = "--seconds", paramLabel = "N", description = "How long to time (default 5).")
  double seconds = 5;

  @Option(names = "--one-name", description = "Move one name before each price, each in turn.")
  boolean oneName;

  @Option(names = "--apart", description = "Move names that share a curve apart, not as one.")
  boolean apart;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Ticks a second to a streamed book (default 1000).")
  int rate = 1000;

  private int next;

  static Histogram histogram() {
    return new Histogram(LONGEST_NANOS, 3);
  }

  static void record(Histogram nanos, long elapsed) {
    nanos.recordValue(Math.clamp(elapsed, 0, LONGEST_NANOS));
  }

  @Override
  public void run() {
    Checks.between("--seconds", seconds, 0.001, 86_400, "give a duration");
    Checks.between("--rate", rate, 1, 1e7, "give the ticks a second");
    int threads = options.threads == null ? 1 : options.threads;
    Place place = options.file::toString;
    if (!BookFile.isBook(options.file)) {
      Deal deal = Deal.read(options.file);
      try (Pricer pricer = options.open(options.builder(deal, engine.value).threads(threads))) {
        Result result = pricer.price();
        pricer.warmUp();
        Figures figures = new Figures();
        figures
            .put("engine", "Engine", result.engine().toString())
            .put("backend", "Back end", result.backend().toString());
        time(deal.market(), pricer, () -> pricer.price(result), figures);
        figures.print(PriceOutput.warnings(deal, result));
      }
      return;
    }
    BookFile file = new BookFile(options.file);
    Map<String, Trade> trades = file.trades();
    LiveBook.Builder builder = LiveBook.builder(file.market);
    trades.forEach(
        (id, trade) ->
            builder.trade(id, trade, pricer -> options.set(pricer, engine.value).threads(1)));
    Figures figures = new Figures();
    if (oneName) {
      StreamLatency stream = new StreamLatency(trades);
      var _ =
          place.check(
              () -> {
                stream.run(
                    StreamingBook.builder(builder, stream)
                        .threads(threads)
                        .estimates(
                            Objects.requireNonNullElse(
                                options.tolerance, Settings.DEFAULT.tolerance())),
                    MarketMoves.of(file.market, apart),
                    rate,
                    seconds);
                return stream;
              });
      figures
          .times(stream.tally.prices, stream.tally.bytes)
          .put(
              "estimateP50Micros",
              "Estimate p50 us",
              stream.tally.estimates.getValueAtPercentile(50) / 1e3,
              1)
          .put(
              "estimateP99Micros",
              "p99 us",
              stream.tally.estimates.getValueAtPercentile(99) / 1e3,
              1)
          .put("worstEstimateError", "Worst error", stream.tally.worstError, 6)
          .put("worstErrorOfBound", "Of its bound", stream.tally.worstOfBound, 2)
          .put(
              "unquotableShare",
              "Unquotable",
              stream.tally.unquotable
                  / (double) Math.max(1, stream.tally.estimates.getTotalCount()),
              3);
    } else {
      try (LiveBook book = place.check(builder::build)) {
        book.warmUp();
        time(file.market, book, book::price, figures);
      }
    }
    figures.print(file.warnings);
  }

  private void time(Market market, MarketUpdates live, Runnable price, Figures out) {
    MarketMoves moves = MarketMoves.of(market, apart);
    Histogram nanos = histogram();
    measure(live, moves, price, nanos, Math.min(seconds, 1));
    nanos.reset();
    long bytes = measure(live, moves, price, nanos, seconds);
    out.times(nanos, bytes);
  }

  /** Returns the bytes that this thread allocated. */
  private long measure(
      MarketUpdates live, MarketMoves moves, Runnable price, Histogram nanos, double duration) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = 0;
    long end = System.nanoTime() + (long) (duration * 1e9);
    do {
      long allocated = threads.getCurrentThreadAllocatedBytes();
      long start = System.nanoTime();
      move(live, moves);
      price.run();
      long elapsed = System.nanoTime() - start;
      bytes += threads.getCurrentThreadAllocatedBytes() - allocated;
      record(nanos, elapsed);
    } while (System.nanoTime() - end < 0);
    return bytes;
  }

  private void move(MarketUpdates live, MarketMoves moves) {
    moves.advance();
    for (int i = oneName ? 1 : moves.names(); i > 0; i--) {
      live.updateCurve(next, moves.quotes(next));
      next = next + 1 == moves.names() ? 0 : next + 1;
    }
  }

  /** One row, as JSON and for people. */
  private final class Figures {
    private final JsonText json = new JsonText();
    private final List<String> titles = new ArrayList<>();
    private final List<String> cells = new ArrayList<>();

    Figures put(String key, String title, String text) {
      json.put(key, text);
      return show(title, text);
    }

    Figures put(String key, String title, double value, int decimals) {
      json.put(key, value);
      return show(title, TextTable.fixed(value, decimals));
    }

    private Figures show(String title, String text) {
      titles.add(title);
      cells.add(text);
      return this;
    }

    Figures times(Histogram nanos, long bytes) {
      json.put("prices", nanos.getTotalCount());
      return show("Prices", Long.toString(nanos.getTotalCount()))
          .put("p50Micros", "p50 us", nanos.getValueAtPercentile(50) / 1e3, 1)
          .put("p99Micros", "p99 us", nanos.getValueAtPercentile(99) / 1e3, 1)
          .put("p999Micros", "p99.9 us", nanos.getValueAtPercentile(99.9) / 1e3, 1)
          .put(
              "bytesPerPrice",
              "Bytes a price",
              bytes / (double) Math.max(1, nanos.getTotalCount()),
              1);
    }

    void print(List<String> warnings) {
      output.print(
          () -> json,
          () -> List.of(json),
          () ->
              new TextTable()
                  .row(titles.toArray(String[]::new))
                  .row(cells.toArray(String[]::new))
                  .toString(),
          warnings);
    }
  }
}
