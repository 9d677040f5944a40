package dev.cdo2.internal.model;

/**
 * How the losses of names that have not defaulted are cut into {@link Steps}. Each step ends at one
 * of its name's edges: a share of its default probability at some time. Immutable.
 */
public sealed interface LossShape permits RecoverySteps, Balances {
  /** How many edges a name has on so many dates. */
  int edges(int name, int dates);

  /** The first date that is not before an edge's time. */
  int date(int name, int edge);

  /** How far that time lies from the date before, at 0, to that one, at 1. */
  double way(int name, int edge);

  double share(int edge);

  /** Whether two names' edges are at the same times and shares. */
  boolean sameEdges(int a, int b);

  /** The most steps of any name. */
  int most();

  /** Whether a name's steps, and so its mean loss on default, change from date to date. */
  boolean runsOff();

  /** Adds a name's steps by a date. */
  void write(CreditState state, int name, int date, Flow flow, Steps out);

  /** The most that a name can lose, or else pay down, on any date. */
  double greatest(CreditState state, int name, boolean lost);

  /** The shape of some of the names. */
  LossShape of(int[] names);
}
