package dev.cdo2.stream;

import dev.cdo2.InvalidInputException;
import java.util.concurrent.atomic.AtomicLong;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;

/**
 * What a stream has done so far. Any thread may read them. While a flight recording takes events of
 * the category cdo2, each price, refusal and anchoring is also one of those.
 */
public final class StreamCounters {
  private static final Priced PRICED = new Priced();

  private final AtomicLong ticks = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();
  private final AtomicLong conflated = new AtomicLong();
  private final AtomicLong prices = new AtomicLong();
  private final AtomicLong stale = new AtomicLong();
  private final AtomicLong anchorings = new AtomicLong();
  private final AtomicLong longestNanos = new AtomicLong();
  private volatile long lastNanos;

  @Name("dev.cdo2.Price")
  @Label("Price")
  @Category("cdo2")
  @StackTrace(false)
  static final class Priced extends Event {
    int ticks;

    @Timespan long tickToPrice;

    boolean stale;
  }

  @Name("dev.cdo2.Refusal")
  @Label("Refused tick")
  @Category("cdo2")
  @StackTrace(false)
  static final class Refused extends Event {
    String reason = "";
  }

  @Name("dev.cdo2.Anchoring")
  @Label("Anchoring")
  @Category("cdo2")
  @StackTrace(false)
  static final class Anchored extends Event {}

  StreamCounters() {}

  void take(int accepted) {
    ticks.addAndGet(accepted);
    conflated.addAndGet(Math.max(0, accepted - 1));
  }

  void refuse(InvalidInputException why) {
    refused.incrementAndGet();
    Refused event = new Refused();
    event.reason = String.valueOf(why.getMessage());
    event.commit();
  }

  void price(int accepted, long nanos, boolean isStale) {
    prices.incrementAndGet();
    stale.addAndGet(isStale ? 1 : 0);
    if (accepted > 0) {
      lastNanos = nanos;
      longestNanos.accumulateAndGet(nanos, Math::max);
    }
    // One event is kept to ask, so that nothing is allocated while nothing records.
    if (PRICED.isEnabled()) {
      Priced event = new Priced();
      event.ticks = accepted;
      event.tickToPrice = nanos;
      event.stale = isStale;
      event.commit();
    }
  }

  void anchor(Runnable measure) {
    Anchored event = new Anchored();
    event.begin();
    measure.run();
    event.commit();
    anchorings.incrementAndGet();
  }

  /** The ticks that have been accepted. */
  public long ticks() {
    return ticks.get();
  }

  /** The ticks that have been refused. */
  public long refusedTicks() {
    return refused.get();
  }

  /** The accepted ticks that shared their price with an earlier one. */
  public long conflatedTicks() {
    return conflated.get();
  }

  /** How often a thread has priced since the start. */
  public long prices() {
    return prices.get();
  }

  /** How many of those had an error bound that was stale. */
  public long stalePrices() {
    return stale.get();
  }

  /** How often errors have been measured again. */
  public long anchorings() {
    return anchorings.get();
  }

  /** For the last price: the time from the offer of its oldest tick until the listener had it. */
  public long lastTickToPriceNanos() {
    return lastNanos;
  }

  /** The longest of those times. */
  public long longestTickToPriceNanos() {
    return longestNanos.get();
  }
}
