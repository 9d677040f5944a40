package dev.cdo2.internal.spi;

/**
 * The parent tranches' expected losses given the common factor: what an analytic method supplies.
 */
public interface ConditionalLoss extends AutoCloseable {
  /** Takes in the market's moves since the last call. */
  void refresh();

  /**
   * Writes the losses by a date on the {@link Panel} from low to high, at {@code tranche *
   * Panel.NODES + node}.
   */
  void evaluate(int date, double low, double high, double[] out);

  @Override
  default void close() {}
}
