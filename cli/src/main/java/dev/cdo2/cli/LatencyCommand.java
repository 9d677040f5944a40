package dev.cdo2.cli;

import com.sun.management.ThreadMXBean;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "latency",
    description = "Warm up, then time an update of every name's curve and a price, on one thread.")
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

  private int next;

  @Override
  public void run() {
    Checks.between("--seconds", seconds, 0.001, 86_400, "give a duration");
    Deal deal = Deal.read(options.file);
    try (Pricer pricer =
        options.open(
            options
                .builder(deal, engine.value)
                .threads(options.threads == null ? 1 : options.threads))) {
      MarketMoves moves = MarketMoves.of(deal.market(), apart);
      Histogram nanos = new Histogram(LONGEST_NANOS, 3);
      Result result = pricer.price();
      pricer.warmUp();
      measure(pricer, moves, result, nanos, Math.min(seconds, 1));
      nanos.reset();
      long bytes = measure(pricer, moves, result, nanos, seconds);
      report(deal, result, nanos, (double) bytes / nanos.getTotalCount());
    }
  }

  /** Returns the bytes that this thread allocated. */
  private long measure(
      Pricer pricer, MarketMoves moves, Result result, Histogram nanos, double duration) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = 0;
    long end = System.nanoTime() + (long) (duration * 1e9);
    do {
      long allocated = threads.getCurrentThreadAllocatedBytes();
      long start = System.nanoTime();
      move(pricer, moves);
      pricer.price(result);
      long elapsed = System.nanoTime() - start;
      bytes += threads.getCurrentThreadAllocatedBytes() - allocated;
      nanos.recordValue(Math.min(LONGEST_NANOS, elapsed));
    } while (System.nanoTime() - end < 0);
    return bytes;
  }

  private void move(Pricer pricer, MarketMoves moves) {
    moves.advance();
    for (int i = oneName ? 1 : moves.names(); i > 0; i--) {
      pricer.updateCurve(next, moves.quotes(next));
      next = next + 1 == moves.names() ? 0 : next + 1;
    }
  }

  private void report(Deal deal, Result result, Histogram nanos, double bytesPerPrice) {
    double p50 = nanos.getValueAtPercentile(50) / 1e3;
    double p99 = nanos.getValueAtPercentile(99) / 1e3;
    double p999 = nanos.getValueAtPercentile(99.9) / 1e3;
    List<String> warnings = PriceOutput.warnings(deal, result);
    JsonText json =
        new JsonText()
            .put("engine", result.engine())
            .put("backend", result.backend())
            .put("prices", nanos.getTotalCount())
            .put("p50Micros", p50)
            .put("p99Micros", p99)
            .put("p999Micros", p999)
            .put("bytesPerPrice", bytesPerPrice);
    output.print(
        () -> json,
        () -> List.of(json),
        () ->
            new TextTable()
                .row(
                    "Engine", "Back end", "Prices", "p50 us", "p99 us", "p99.9 us", "Bytes a price")
                .row(
                    result.engine().toString(),
                    result.backend().toString(),
                    Long.toString(nanos.getTotalCount()),
                    TextTable.fixed(p50, 1),
                    TextTable.fixed(p99, 1),
                    TextTable.fixed(p999, 1),
                    TextTable.fixed(bytesPerPrice, 1))
                .toString(),
        warnings);
  }
}
