package dev.cdo2.stream;

import dev.cdo2.pricing.LiveBook;

/** Receives what a {@link StreamingBook} publishes. Calls come on its thread, and hold it up. */
public interface BookListener {
  /**
   * Prices that reflect every valid tick drained so far.
   *
   * @param book has the results, and says which trades {@linkplain LiveBook#wasRepriced were priced
   *     again}; the next prices overwrite them, so copy what must outlive this call
   * @param ticks the ticks conflated into these prices; 0 for the first, and for those that only a
   *     new anchor has moved
   * @param oldestTickNanos {@link System#nanoTime} when the first of them was offered
   */
  void onPrices(LiveBook book, int ticks, long oldestTickNanos);

  /**
   * A tick was refused or a trade has no price, as an {@link dev.cdo2.InvalidInputException}; or
   * pricing or {@link #onPrices} threw. The stream goes on.
   */
  void onError(Throwable error);
}
