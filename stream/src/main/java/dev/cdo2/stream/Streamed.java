package dev.cdo2.stream;

import dev.cdo2.pricing.MarketUpdates;

/** What one thread prices: a pricer or a part of a book, with its listener. */
interface Streamed extends AutoCloseable {
  /** Warms it up. */
  void open();

  /** Its market, which stays the same until the {@link #release}. */
  MarketUpdates take();

  default void release() {}

  /** Whether something other than a tick has changed it since its last price. */
  default boolean isChanged() {
    return false;
  }

  /**
   * Prices the market as it stands for the listener, and returns whether some error bound is stale.
   *
   * @param seen how many ticks the stream has had, refused ones included
   * @param ticks how many it has accepted since the last price
   */
  boolean price(long seen, int ticks, long oldestTickNanos);

  /** Does a little of what can wait, on the market last priced; false if there was nothing. */
  default boolean tend(long seen) {
    return false;
  }

  /** Measures the stale errors again. It is called on a thread of its own. */
  void anchor();

  @Override
  void close();
}
