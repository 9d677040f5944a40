package dev.cdo2.stream;

import dev.cdo2.pricing.MarketUpdates;

/** What a stream prices: a pricer or a book, with its listener. */
interface Streamed extends AutoCloseable {
  MarketUpdates market();

  void warmUp();

  /** Prices the market as it stands, and returns whether some error bound is stale. */
  boolean price();

  /** Gives the listener the last prices. */
  void publish(int ticks, long oldestTickNanos);

  /** Measures the stale errors again. It is called on a thread of its own. */
  void anchor();

  @Override
  void close();
}
