package dev.cdo2.engine;

/** What a {@link LossEngine} writes. */
public final class Losses {
  /** In money, at {@code date * tranches + tranche}. */
  public final double[] expected;

  /** False when the factor integral ran out of panels before it reached its tolerance. */
  public boolean converged = true;

  public Losses(int dates, int tranches) {
    expected = new double[dates * tranches];
  }
}
