package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;

/** A source of the names' first-order risk, on one state of the market. Names are the payoff's. */
public interface Slopes {
  /** In place of a name: all of them at once, for {@link #SPREAD}. */
  int ALL = -1;

  /**
   * A figure is a quote's position, for 1 bp there; or one of these, for 1 bp at every quote, 1 of
   * recovery with the quotes held, and 1 of beta.
   */
  int SPREAD = Shock.EVERY_QUOTE;

  int RECOVERY = -2;
  int BETA = -3;

  double value(int tranche, int name, int figure);

  double standardError(int tranche, int name, int figure);
}
