package dev.cdo2.internal.spi;

/**
 * The parent tranches' losses on a block of paths, and what they would be if one name lost more or
 * less.
 */
public interface PayoffShifts extends AutoCloseable {
  /** The paths in a block. */
  int PATHS = 32;

  /** Takes the pools' losses, at {@code pool * PATHS + path}. */
  void take(double[] pools);

  /**
   * Writes at {@code tranche * PATHS + path} the losses if a name of one {@link NameGroup} lost an
   * amount more.
   */
  void shifted(int group, double amount, double[] out);

  @Override
  default void close() {}
}
