package dev.cdo2.internal.math;

/**
 * Arithmetic on rows, each of one value for every node of a {@link Panel}, that lie end to end in
 * arrays. Counts and shifts are in rows, and offsets in elements.
 */
public interface RowMath extends AutoCloseable {
  /** The steps of each name that {@link #addNames} takes. */
  int FEW_STEPS = 3;

  /** Writes N(level - slope x) for so many rows, from a row of x. */
  void chances(double[] levels, double[] slopes, int count, double[] factor, double[] out);

  /**
   * Adds the first four cumulants of so many names to a row each.
   *
   * @param firstStep by name, and then one more
   * @param rowAt by step: the offset among the chances of that of reaching no further than its end
   * @param scales by name, what multiplies each of its cumulants, from an offset on
   */
  void addCumulants(
      int count,
      int[] firstStep,
      int[] rowAt,
      double[] chances,
      double[] values,
      double[] scales,
      int scalesAt,
      double[] sums);

  /**
   * Writes so many rows: row k is the sum over the taps of each one's weights times row k - shift
   * of the input, where the input has that.
   */
  void convolve(
      Taps taps,
      int sign,
      double[] in,
      int inAt,
      int inCount,
      double[] out,
      int outAt,
      int outCount);

  /**
   * Adds so many names to a law, in place. It does what {@link #convolve} would, far quicker.
   *
   * @param shifts at {@code name * FEW_STEPS + step}: the points that the step adds
   * @param rowAt likewise, as for {@link #addCumulants}
   * @param reached the points of the law that hold anything
   * @return that count afterwards, which is at most so many points
   */
  int addNames(
      int count,
      int[] shifts,
      int[] rowAt,
      double[] chances,
      double[] law,
      int reached,
      int points);

  /**
   * Writes a row for each tap: the sum over k of a law's row k times row k + shift of some values,
   * where those have it.
   */
  void correlate(Taps taps, double[] law, int lawAt, double[] values, int count, double[] out);

  /** As {@code PoolLaw.givesAdjoints}. */
  boolean givesAdjoints();

  @Override
  default void close() {}
}
