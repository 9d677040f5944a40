package dev.cdo2.stream;

import dev.cdo2.pricing.Result;

/** Receives what a {@link StreamingPricer} publishes. Calls come on its thread, and hold it up. */
public interface PriceListener {
  /**
   * A price that reflects every valid tick drained so far.
   *
   * @param result overwritten by the next price, so copy what must outlive this call
   * @param ticks the ticks conflated into this price; 0 for the first price, and for one that only
   *     a new anchor has moved
   * @param oldestTickNanos {@link System#nanoTime} when the first of them was offered
   */
  void onPrice(Result result, int ticks, long oldestTickNanos);

  /**
   * A tick was refused, as an {@link dev.cdo2.InvalidInputException}, or pricing or {@link
   * #onPrice} threw. The stream goes on.
   */
  void onError(Throwable error);
}
