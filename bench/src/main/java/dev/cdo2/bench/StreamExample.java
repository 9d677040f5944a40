package dev.cdo2.bench;

import dev.cdo2.Engine;
import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.stream.PriceListener;
import dev.cdo2.stream.StreamingPricer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.agrona.concurrent.BusySpinIdleStrategy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Also the example of how to use a {@link StreamingPricer}. */
@Command(
    name = "stream",
    description =
        "Feed a streaming pricer ticks at a steady rate, and print the time from tick to price.")
final class StreamExample implements Runnable, PriceListener {
  @Parameters(paramLabel = "DEAL")
  Path file;

  @Option(names = "--rate", description = "Ticks a second (default ${DEFAULT-VALUE}).")
  int rate = 1000;

  @Option(names = "--seconds", description = "Default ${DEFAULT-VALUE}.")
  int seconds = 10;

  private final Histogram nanos = new Histogram(TimeUnit.MINUTES.toNanos(10), 3);

  @Override
  public void run() {
    Deal deal = Deal.read(file);
    MarketMoves moves = MarketMoves.of(deal.market(), true);
    Pricer.Builder pricer = Pricer.builder(deal.trade(), deal.market()).engine(Engine.NAP_BETA);
    StreamingPricer stream =
        StreamingPricer.builder(pricer, this).idleStrategy(new BusySpinIdleStrategy()).start();
    long ticks = (long) rate * seconds;
    try (stream) {
      long start = System.nanoTime();
      for (long tick = 0; tick < ticks; tick++) {
        LockSupport.parkNanos(start + tick * 1_000_000_000L / rate - System.nanoTime());
        moves.advance();
        int name = (int) (tick % moves.names());
        while (!stream.offerCurve(name, moves.quotes(name))) {
          Thread.onSpinWait();
        }
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%,d ticks, %,d prices, %,d offers met back pressure%ntick to price: p50 %.0f us, p99 %.0f us, p99.9 %.0f us%n",
        ticks,
        nanos.getTotalCount(),
        stream.backPressuredOffers(),
        nanos.getValueAtPercentile(50) / 1e3,
        nanos.getValueAtPercentile(99) / 1e3,
        nanos.getValueAtPercentile(99.9) / 1e3);
  }

  @Override
  public void onPrice(Result result, int ticks, long oldestTickNanos) {
    if (ticks > 0) {
      nanos.recordValue(System.nanoTime() - oldestTickNanos);
    }
  }

  @Override
  public void onError(Throwable error) {
    System.err.println("refused: " + error.getMessage());
  }
}
