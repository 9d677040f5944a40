package dev.cdo2.internal.math;

/** Random bits as a pure function of a seed and an index, so that work can be split in any way. */
public final class Seeds {
  private Seeds() {}

  /** The SplitMix64 sequence that starts at the mixed seed. */
  public static long at(long seed, long index) {
    return mix(mix(seed) + (index + 1) * 0x9E3779B97F4A7C15L);
  }

  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** The top bits as a number strictly between 0 and 1. */
  public static double uniform(long bits) {
    return ((bits >>> 12) + 0.5) * 0x1p-52;
  }
}
