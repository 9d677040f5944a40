package dev.cdo2.internal.model;

import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The names that one pool holds, as a state of their own in which each has the pool's notional. It
 * follows the market without allocating.
 */
public final class HeldNames {
  /** The payoff's names, and the pool's share of each. */
  public final int[] names;

  public final double[] shares;

  /** By name: the pool's notional. */
  public final double[] size;

  public final CreditState state;
  private final CreditState market;
  private long marketVersion;

  public HeldNames(ResolvedTrade payoff, int pool, CreditState market) {
    this.market = market;
    double[] all = payoff.shares(pool);
    names = IntStream.range(0, all.length).filter(name -> all[name] != 0).toArray();
    shares = Arrays.stream(names).mapToDouble(name -> all[name]).toArray();
    size = Arrays.stream(names).mapToDouble(name -> all[name] * payoff.size[name]).toArray();
    state = market.emptyCopy(names);
  }

  /** Takes in the moves of its names, and returns whether there were any. */
  public boolean follow() {
    boolean moved = false;
    for (int i = 0; i < names.length && marketVersion != market.version(); i++) {
      if (market.changedAt[names[i]] > marketVersion) {
        state.follow(i, market, names[i], shares[i]);
      }
      moved |= market.movedAt[names[i]] > marketVersion;
    }
    marketVersion = market.version();
    return moved;
  }

  /** Adds one date of a gradient in its own names to one in the payoff's. */
  public void addDate(Gradient own, int date, Gradient out) {
    for (int i = 0, dates = state.dates; i < names.length; i++) {
      out.cumulativeHazard[names[i] * dates + date] += own.cumulativeHazard[i * dates + date];
      out.beta[names[i]] += own.beta[i];
      out.loss[names[i]] += own.loss[i] * shares[i];
    }
  }
}
