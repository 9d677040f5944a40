package dev.cdo2.stream;

import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.Result;

/**
 * Receives what a {@link StreamingBook} publishes. A call holds up the thread that makes it. With
 * estimates or several threads, calls can come on two threads at once, though never two of one kind
 * about one trade.
 */
public interface BookListener {
  /**
   * Prices that reflect every valid tick drained so far.
   *
   * @param book has the trades of the thread that calls, which with one thread are all. It has
   *     their results, and says which trades {@linkplain LiveBook#wasRepriced were priced again};
   *     the next prices overwrite them, so copy what must outlive this call
   * @param ticks the ticks conflated into these prices; 0 for the first, and for those that only a
   *     new anchor has moved
   * @param oldestTickNanos {@link System#nanoTime} when the first of them was offered
   */
  void onPrices(LiveBook book, int ticks, long oldestTickNanos);

  /**
   * One trade's first or new price, as soon as it is ready.
   *
   * @param tick how many ticks it reflects since the start, refused ones included
   */
  default void onPrice(String id, Result result, long tick, long oldestTickNanos) {}

  /**
   * With {@linkplain StreamingBook.Builder#estimates estimates}: a trade that a tick has touched,
   * at once.
   *
   * @param tick its number, from 1
   * @param tickNanos {@link System#nanoTime} when it was offered
   */
  default void onEstimate(Estimate estimate, long tick, long tickNanos) {}

  /**
   * On the same thread: an estimate that now starts from a newer full price, or from its first.
   * When its trade is removed or the date moves, it comes once more, and is not quotable.
   */
  default void onRebased(Estimate estimate) {}

  /**
   * A tick was refused or a trade has no price, as an {@link dev.cdo2.InvalidInputException}; or
   * pricing or {@link #onPrices} threw. The stream goes on.
   */
  void onError(Throwable error);
}
