package dev.cdo2.engine;

import dev.cdo2.deal.Structure;

/** How the expected losses would change if each name defaulted today. Engines add to it. */
public final class Jumps {
  /** By name, a table laid out as {@link Losses#expected}. */
  public final double[][] change;

  /**
   * By name and tranche: an estimate of the error, summed over the dates; infinite for a name that
   * was passed over.
   */
  public final double[][] error;

  public Jumps(Structure structure, int dates) {
    change = new double[structure.names][dates * structure.tranches];
    error = new double[structure.names][structure.tranches];
  }
}
