package dev.cdo2.internal.spi;

/** Conditional losses that are an average over given normal points, each with its mirror image. */
public interface AmcConditionalLoss extends ConditionalLoss {
  /** Points come in multiples of this. */
  int GRANULE = 16;

  /**
   * Sets the points: a coordinate for each pool, at {@code point * pools + pool}. The array is
   * kept.
   */
  void setPoints(double[] normals, int points);
}
