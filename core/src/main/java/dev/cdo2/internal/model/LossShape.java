package dev.cdo2.internal.model;

/** How the losses of names that have not defaulted are cut into {@link Steps}. Immutable. */
public sealed interface LossShape permits RecoverySteps, Balances {
  /** The rising shares of a default probability at which steps end. The last is 1. */
  double[] shares();

  /** The most steps of any name. */
  int most();

  /** Whether a name's steps, and so its mean loss on default, change from date to date. */
  boolean runsOff();

  /**
   * Adds a name's steps by a date: of what it loses, or else of the rest of its notional that has
   * ended.
   */
  void write(CreditState state, int name, int date, boolean lost, Steps out);

  /** The most that a name can add to either, on any date. */
  double greatest(CreditState state, int name, boolean lost);

  /** The shape of some of the names. */
  LossShape of(int[] names);
}
