package dev.cdo2.simd.pools;

import dev.cdo2.internal.math.Panel;
import java.util.Arrays;

/** Gives each (date, row of factor nodes) a slot of memory, dropping the least recently used. */
public final class CellCache {
  private static final long BUDGET_BYTES = 64L << 20;

  public final int slots;

  /** For each slot, the model's version that it reflects; 0 when it holds nothing. */
  public final long[] version;

  /** The same for its segment sums, which are not always kept. */
  final long[] sumsVersion;

  private final int ways;
  private final int[] dates;
  private final double[][] rows;
  private final long[] usedAt;
  private long clock;

  /** For up to so many intervals on each date. */
  public CellCache(int dateCount, int intervals, long slotBytes) {
    long affordable = Math.max(2, BUDGET_BYTES / slotBytes);
    ways = (int) Math.min(intervals, affordable);
    slots = ways * (int) Math.min(dateCount, affordable / ways);
    version = new long[slots];
    sumsVersion = new long[slots];
    dates = new int[slots];
    rows = new double[slots][Panel.NODES];
    usedAt = new long[slots];
  }

  /** A cell that is not to last shares a few slots with every date, which stay in the cache. */
  public int slot(int date, double[] nodes, boolean lasting) {
    int first = lasting ? date * ways % slots : 0;
    int oldest = first;
    for (int slot = first; slot < first + (lasting ? ways : Math.min(ways, 3)); slot++) {
      if (dates[slot] == date && Arrays.equals(rows[slot], nodes)) {
        usedAt[slot] = ++clock;
        return slot;
      }
      oldest = usedAt[slot] < usedAt[oldest] ? slot : oldest;
    }
    dates[oldest] = date;
    System.arraycopy(nodes, 0, rows[oldest], 0, Panel.NODES);
    usedAt[oldest] = ++clock;
    version[oldest] = 0;
    sumsVersion[oldest] = 0;
    return oldest;
  }
}
