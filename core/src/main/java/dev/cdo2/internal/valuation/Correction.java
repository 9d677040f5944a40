package dev.cdo2.internal.valuation;

import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.ResolvedTrade;

/**
 * What turns an engine's table of losses into a simulation's on one market, the anchor, and carries
 * that to other markets. It never changes.
 *
 * <p>Each loss is taken as a share of what the tranche can still lose. The odds of that share are
 * multiplied by a constant, so the correction is smooth, and fades where the tranche is safe and
 * where it is gone.
 */
public final class Correction {
  /**
   * Odds that differ by more than this are noise in a tiny loss. What is left over is added
   * instead.
   */
  private static final double MOST_RATIO = 2;

  /** Those of the simulation. */
  public final long paths;

  final double[] standardErrorBp;
  final boolean onTarget;
  final boolean rare;

  private final int dates;
  private final int tranches;

  /**
   * Laid out as the table: the engine's share on the anchor, the ratio of the odds, and what is
   * left over.
   */
  private final double[] anchor;

  private final double[] ratio;
  private final double[] rest;

  /** From two tables on the deal's market as it stands. */
  Correction(Resolved deal, double[] table, Losses simulated) {
    paths = simulated.paths;
    standardErrorBp = simulated.standardErrorBp.clone();
    onTarget = simulated.onTarget;
    rare = RareLosses.in(simulated, deal, new Legs());
    dates = deal.market.state.dates;
    tranches = deal.payoff.tranches;
    anchor = new double[table.length];
    ratio = new double[table.length];
    rest = new double[table.length];
    for (int at = 0; at < table.length; at++) {
      double from = share(deal, at, table[at]);
      double to = share(deal, at, simulated.expected[at]);
      anchor[at] = from;
      ratio[at] =
          Math.min(from, to) > 0 && Math.max(from, to) < 1
              ? Math.clamp(to / (1 - to) / (from / (1 - from)), 1 / MOST_RATIO, MOST_RATIO)
              : 1;
      rest[at] = to - scaled(from, ratio[at]);
    }
  }

  /**
   * Whether it is for a payoff of this shape. The dates may differ, and are matched from maturity.
   */
  boolean fits(ResolvedTrade payoff) {
    return payoff.tranches == tranches && payoff.sides() * dates * tranches == anchor.length;
  }

  private static double room(Resolved deal, int at) {
    return deal.payoff.width[at % deal.payoff.tranches] - deal.leastLoss(at);
  }

  private static double share(Resolved deal, int at, double loss) {
    double room = room(deal, at);
    return room > 0 ? Math.clamp((loss - deal.leastLoss(at)) / room, 0, 1) : 0;
  }

  private static double scaled(double share, double ratio) {
    return share * ratio / (1 + share * (ratio - 1));
  }

  private int own(Resolved deal, int at) {
    int count = deal.market.state.dates;
    int row = at / tranches;
    return (row / count * dates + Math.max(0, row % count + dates - count)) * tranches
        + at % tranches;
  }

  /** The corrected loss at a place in a deal's table. */
  double apply(Resolved deal, int at, double loss) {
    int own = own(deal, at);
    double share = share(deal, at, loss);
    double near =
        share == anchor[own]
            ? 1
            : share < anchor[own] ? share / anchor[own] : (1 - share) / (1 - anchor[own]);
    return loss
        + room(deal, at) * (Math.clamp(scaled(share, ratio[own]) + near * rest[own], 0, 1) - share);
  }

  /** Its slope in the loss, leaving out what is left over. */
  double slope(Resolved deal, int at, double loss) {
    double odds = ratio[own(deal, at)];
    double divisor = 1 + share(deal, at, loss) * (odds - 1);
    return odds / (divisor * divisor);
  }
}
