package dev.cdo2.pricing;

/** The code that runs an engine. */
public enum Backend {
  /** {@link #SIMD} where it can run; otherwise {@link #SCALAR}, with a warning that says why. */
  AUTO,
  /** The Vector API kernels. Building a pricer fails when they cannot run. */
  SIMD,
  /** The scalar reference. */
  SCALAR
}
