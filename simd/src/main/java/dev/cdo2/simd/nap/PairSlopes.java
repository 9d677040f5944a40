package dev.cdo2.simd.nap;

import java.lang.foreign.MemorySegment;

/**
 * Five derivatives of each pair's covariance, in blocks of a row for each pair: in the first pool's
 * mean and the second's, times that pool's deviation; in their variances, times twice that
 * variance; and in their correlation.
 */
record PairSlopes(MemorySegment rows, long blockSize) {
  static final int BLOCKS = 5;
  static final int CORRELATION = 4;

  long at(int block) {
    return block * blockSize;
  }
}
