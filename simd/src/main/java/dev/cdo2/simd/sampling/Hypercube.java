package dev.cdo2.simd.sampling;

import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.spi.EngineBackend;

/**
 * A Latin hypercube over a block of paths: each name's uniform visits every one of as many equal
 * slices once. Slice j goes to path start + j stride, with a random start and a random odd stride,
 * so on any one path the names are independent and exactly uniform. One random number gives a
 * name's start, stride and offset.
 */
final class Hypercube {
  static final int BLOCK = EngineBackend.PATH_GRANULE;

  private Hypercube() {}

  static int path(long bits, int slice) {
    return (int) ((bits >> 6) + slice * (2 * bits + 1)) & (BLOCK - 1);
  }

  /** Where in each slice the uniform lies. */
  static double offset(long bits) {
    return Seeds.uniform(bits & -(1L << 13));
  }
}
