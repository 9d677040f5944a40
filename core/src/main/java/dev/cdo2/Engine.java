package dev.cdo2;

import java.util.Locale;

/** A way to work out expected losses. */
public enum Engine {
  /**
   * {@link #CUMULANT} for a large pool on which it is measured to be close; else {@link #EXACT}
   * where it fits; else {@link #CONVOLUTION} if a simulation of the deal shows it within the
   * tolerance; else {@link #MC}.
   */
  AUTO,
  /** Kreinin's normal approximation: the fastest, but it can overprice junior tranches. */
  NAP,
  /** {@link #NAP} with a beta law for the parent's loss, which keeps it within its bounds. */
  NAP_BETA,
  /** Shelton's approximate Monte Carlo: it samples the pools' losses as jointly normal. */
  AMC,
  /** Simulation of every name's default. It prices any deal. */
  MC,
  /** Recursion over the losses: any plain CDO or basket, and small CDO-squareds. */
  EXACT,
  /** For a plain CDO: the conditional loss as compound Poisson. */
  POISSON,
  /** For a plain CDO: the conditional loss as normal, with Li and Liang's equity correction. */
  NORMAL,
  /** For a plain CDO: the conditional loss as inverse Gaussian, which is never negative. */
  INVERSE_GAUSSIAN,
  /** The large-pool limit: each pool loses its conditional mean. */
  LHP,
  /**
   * Each child's own law, merged with the others' through their covariances: close to {@link #MC},
   * with no noise and far sooner.
   */
  CONVOLUTION,
  /**
   * For a large plain CDO: a law fitted to four cumulants of the conditional loss, with the few
   * large names added exactly.
   */
  CUMULANT;

  /** The name that the command line and files use, such as {@code nap-beta}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
