package dev.cdo2.internal.model;

import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.market.Market;

/**
 * How the losses of names that have not defaulted are cut into {@link Outcomes}. Each ends at one
 * of its name's edges: a share of its default probability at some time. Immutable.
 */
public sealed interface LossShape permits OneOutcome, RecoveryLevels, Balances {
  /** That of some loans; or of a market's names, if there are none. */
  static LossShape of(ResolvedTrade payoff, Market terms, Discounting schedule) {
    return payoff.loans.isEmpty()
        ? terms.krekel().<LossShape>map(RecoveryLevels::new).orElse(OneOutcome.SHAPE)
        : Balances.of(payoff, schedule);
  }

  /** How many edges a name has on so many dates. */
  int edges(int name, int dates);

  /** The first date that is not before an edge's time. */
  int date(int name, int edge);

  /** How far that time lies from the date before, at 0, to that one, at 1. */
  double way(int name, int edge);

  double share(int edge);

  /** Whether two names' edges are at the same times and shares. */
  boolean sameEdges(int a, int b);

  /** The most outcomes of any name. */
  int most();

  /** Whether a name's outcomes, and so its mean loss on default, change from date to date. */
  boolean runsOff();

  /** Adds a name's outcomes by a date. */
  void write(CreditState state, int name, int date, Flow flow, Outcomes out);

  /** The most that a name can lose, or else pay down, on any date. */
  double greatest(CreditState state, int name, boolean lost);

  /** The shape of some of the names. */
  LossShape of(int[] names);
}
