package dev.cdo2;

import java.util.Locale;

/** The code that runs an engine. */
public enum Backend {
  /** {@link #SIMD} where it can run; otherwise {@link #SCALAR}, with a warning that says why. */
  AUTO,
  /** The Vector API kernels. Building a pricer fails when they cannot run. */
  SIMD,
  /** The scalar reference. */
  SCALAR;

  /** The name that the command line and files use, such as {@code simd}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
