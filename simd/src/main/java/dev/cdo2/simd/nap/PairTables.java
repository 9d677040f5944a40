package dev.cdo2.simd.nap;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.pools.CellCache;
import dev.cdo2.simd.pools.MovedPools;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Tables of every pair's weighted covariance, one for each panel, kept from price to price while
 * ticks move few pools. A pair is worked out again or read as it was, and the table is summed in
 * one order either way, so a price has the same bits whatever came before it.
 */
final class PairTables {
  private static final int PANELS_AT_A_DATE = 10;

  /** The table in hand: its column and its first element. */
  MemorySegment column;

  long at;
  private final Columns columns;
  private final MovedPools moved;
  private final MemorySegment scratch;
  private final CellCache cache;

  /**
   * Taken at the first move of the market, as most pricers see none. It does not wait for a move of
   * few pools, which may first come long after warming up.
   */
  private @Nullable MemorySegment kept;

  private long firstVersion;

  PairTables(Columns columns, MovedPools moved, int pairs, int dates) {
    this.columns = columns;
    this.moved = moved;
    scratch = columns.rows(pairs);
    column = scratch;
    cache = new CellCache(dates, PANELS_AT_A_DATE, scratch.byteSize());
  }

  /** Takes in hand a table that holds nothing and is not kept. */
  void openScratch() {
    column = scratch;
    at = 0;
  }

  /**
   * Takes in hand a panel's table, which the caller brings up to date, and returns the version that
   * it reflects.
   */
  long open(int date, double[] nodes) {
    firstVersion = firstVersion == 0 ? moved.version() : firstVersion;
    if (kept == null && moved.version() != firstVersion) {
      kept = columns.elements(cache.slots * scratch.byteSize() / 8);
    }
    if (kept == null || !moved.areFew()) {
      openScratch();
      return 0;
    }
    int slot = cache.slot(date, nodes, true);
    column = kept;
    at = slot * scratch.byteSize() / 8;
    long since = cache.version[slot];
    cache.version[slot] = moved.version();
    return since;
  }
}
