package dev.cdo2;

import java.util.Locale;

/** A way to work out expected losses. */
public enum Engine {
  /** Kreinin's normal approximation: the fastest, but it can overprice junior tranches. */
  NAP,
  /** {@link #NAP} with a beta law for the parent's loss, which keeps it within its bounds. */
  NAP_BETA;

  /** The name that the command line and files use, such as {@code nap-beta}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
