package dev.cdo2.internal.spi;

import java.util.List;

/** A method that can show its intermediate values, for golden files. */
public interface Traceable {
  /**
   * One step's values at one factor node.
   *
   * @param scale the size against which a difference in these values is judged
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Step(String name, double scale, double[] values) {}

  /** The steps, in order, at one node of the panel from low to high. */
  List<Step> trace(int date, double low, double high, int node);
}
