package dev.cdo2.internal.spi;

/** The normal distribution function on rows of nodes. */
public interface NormalRows {
  /** Writes N(level - slope x) for so many levels and slopes, a row each, from a row of x. */
  void writeNormals(double[] levels, double[] slopes, int count, double[] x, double[] out);
}
