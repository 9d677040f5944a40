package dev.cdo2.internal.model;

/** How the expected losses would change if each name defaulted today. Engines add to it. */
public final class Jumps {
  /** By name, a table laid out as {@link ResolvedTrade#sides} says. */
  public final double[][] change;

  /** The same if the name recovered nothing. */
  public final double[][] atZero;

  /**
   * By name and tranche: an estimate of the error, summed over the dates; infinite for a name that
   * was passed over.
   */
  public final double[][] error;

  /** False once an engine has added to {@link #change} alone. */
  public boolean hasZero = true;

  public Jumps(int names, int values, int tranches) {
    change = new double[names][values];
    atZero = new double[names][values];
    error = new double[names][tranches];
  }
}
