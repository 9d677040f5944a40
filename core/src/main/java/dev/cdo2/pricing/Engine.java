package dev.cdo2.pricing;

/** A way to work out expected losses. */
public enum Engine {
  /** Kreinin's normal approximation: the fastest, but it can overprice junior tranches. */
  NAP,
  /** {@link #NAP} with a beta law for the parent's loss, which keeps it within its bounds. */
  NAP_BETA
}
