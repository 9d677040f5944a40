package dev.cdo2.cli;

import com.sun.management.ThreadMXBean;
import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.Result;
import dev.cdo2.stream.BookListener;
import dev.cdo2.stream.Estimate;
import dev.cdo2.stream.StreamingBook;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Streams one name's ticks through a book at a steady rate. It times each estimate and each price,
 * and holds the estimate of a tick to the full price of the same tick, whenever there is one.
 */
final class StreamLatency implements BookListener {
  /** The estimates of a trade that are kept, until their price may come. */
  private static final int KEPT = 1 << 12;

  /** The compiler is quiet if it works for less than this share of a round of ticks. */
  private static final double QUIET = 0.01;

  private static final int MOST_ROUNDS = 20;

  /**
   * What is counted. The warm-up fills one too, so that no code is compiled again when the timing
   * starts.
   */
  static final class Tally {
    final Histogram estimates = LatencyCommand.histogram();
    final Histogram prices = LatencyCommand.histogram();

    /** As a share of the protection leg, and of the stated bound. */
    double worstError;

    double worstOfBound;
    long unquotable;
    long bytes;
  }

  volatile Tally tally = new Tally();

  private final Map<String, Track> tracks = new HashMap<>();

  private volatile @Nullable Throwable failure;

  private static final class Track {
    final boolean[] atPar;
    final long[] ticks = new long[KEPT];

    /** By estimate and tranche: its value or its spread, and the bound on that. */
    final double[] figures;

    final double[] bounds;
    final AtomicLong count = new AtomicLong();

    Track(List<Tranche> tranches) {
      atPar = new boolean[tranches.size()];
      IntStream.range(0, atPar.length)
          .forEach(t -> atPar[t] = tranches.get(t).couponBp().isEmpty());
      figures = new double[KEPT * atPar.length];
      bounds = figures.clone();
    }
  }

  StreamLatency(Map<String, Trade> trades) {
    trades.forEach((id, trade) -> tracks.put(id, new Track(trade.tranches())));
  }

  /**
   * Nothing is counted until the compiler has all but finished, for it takes a core from the
   * stream.
   */
  void run(StreamingBook.Builder builder, MarketMoves moves, int rate, double seconds) {
    try (StreamingBook stream = builder.spinning().start()) {
      long[] threads =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().startsWith("cdo2-"))
              .mapToLong(Thread::threadId)
              .toArray();
      ThreadMXBean memory = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
      double round = Math.min(2, seconds / 2);
      for (int left = MOST_ROUNDS; left > 0; left--) {
        long compiled = compiler == null ? 0 : compiler.getTotalCompilationTime();
        offer(stream, moves, rate, round);
        if (compiler == null
            || compiler.getTotalCompilationTime() - compiled < QUIET * 1000 * round) {
          break;
        }
      }
      Tally timed = new Tally();
      long before = Arrays.stream(memory.getThreadAllocatedBytes(threads)).sum();
      tally = timed;
      offer(stream, moves, rate, seconds);
      timed.bytes = Arrays.stream(memory.getThreadAllocatedBytes(threads)).sum() - before;
    }
    if (failure instanceof RuntimeException failed) {
      throw failed;
    }
  }

  private static void offer(StreamingBook stream, MarketMoves moves, int rate, double seconds) {
    long start = System.nanoTime();
    for (long tick = 0; tick <= rate * seconds; tick++) {
      LockSupport.parkNanos(start + tick * 1_000_000_000 / rate - System.nanoTime());
      moves.advance();
      int name = (int) (tick % moves.names());
      while (!stream.offerCurve(name, moves.quotes(name))) {
        Thread.onSpinWait();
      }
    }
  }

  @Override
  public void onEstimate(Estimate estimate, long tick, long tickNanos) {
    Track track = Objects.requireNonNull(tracks.get(estimate.id()));
    int slot = (int) (track.count.get() % KEPT);
    track.ticks[slot] = tick;
    boolean quotable = true;
    for (int t = 0, at = slot * track.atPar.length; t < track.atPar.length; t++, at++) {
      track.figures[at] = track.atPar[t] ? estimate.parSpreadBp(t) : estimate.presentValue(t);
      track.bounds[at] = track.atPar[t] ? estimate.spreadErrorBp(t) : estimate.errorBound(t);
      quotable &= estimate.isQuotable(t);
    }
    track.count.incrementAndGet();
    Tally now = tally;
    LatencyCommand.record(now.estimates, System.nanoTime() - tickNanos);
    now.unquotable += quotable ? 0 : 1;
  }

  @Override
  public synchronized void onPrice(String id, Result result, long tick, long oldestTickNanos) {
    Tally now = tally;
    LatencyCommand.record(now.prices, System.nanoTime() - oldestTickNanos);
    Track track = Objects.requireNonNull(tracks.get(id));
    long latest = track.count.get() - 1;
    long found = latest;
    while (found >= 0 && latest - found < KEPT / 2 && track.ticks[(int) (found % KEPT)] > tick) {
      found--;
    }
    for (int t = 0; t < track.atPar.length && found >= 0 && latest - found < KEPT / 2; t++) {
      int at = (int) (found % KEPT) * track.atPar.length + t;
      double error =
          Math.abs(
              track.figures[at]
                  - (track.atPar[t] ? result.parSpreadBp(t) : result.presentValue(t)));
      double whole = Math.abs(track.atPar[t] ? result.parSpreadBp(t) : result.protectionLeg(t));
      if (Double.isFinite(track.bounds[at]) && track.bounds[at] > 0 && whole > 0) {
        now.worstError = Math.max(now.worstError, error / whole);
        now.worstOfBound = Math.max(now.worstOfBound, error / track.bounds[at]);
      }
    }
  }

  @Override
  public void onPrices(LiveBook book, int ticks, long oldestTickNanos) {}

  @Override
  public void onError(Throwable error) {
    failure = error;
  }
}
