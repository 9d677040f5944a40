package dev.cdo2.internal.input;

/** The sizes past which a deal is refused. */
public final class Limits {
  public static final int NAMES = 100_000;
  public static final int CHILDREN = 200;
  public static final int DATES = 1_200;
  public static final int TRANCHES = 1_000;
  public static final int LAYERS = 8;
  public static final int FACTORS = 100;
  public static final int COMPONENTS = 8;
  public static final int INDEX_LEVELS = 40;
  public static final int YEARS = 100;
  public static final long FILE_BYTES = 256L << 20;

  /** The most that any one table of a pricer may take. */
  public static final long TABLE_BYTES = 512L << 20;

  /** Keeps the squares of sums of money far from overflow. */
  public static final double MONEY = 1e18;

  private Limits() {}

  /** Refuses a count above its limit. */
  public static void count(String things, long count, long limit) {
    if (count > limit) {
      throw Checks.invalid("%,d %s are past the limit of %,d; use fewer", count, things, limit);
    }
  }

  /** Refuses a table that would take more memory than a pricer may. */
  public static void memory(String table, double bytes, String remedy) {
    long limit = Math.min(TABLE_BYTES, Runtime.getRuntime().maxMemory() / 3);
    if (bytes > limit) {
      throw Checks.invalid(
          "%s would take %,.0f MB, past the limit of %,d MB; %s",
          table, bytes / (1 << 20), limit >> 20, remedy);
    }
  }
}
