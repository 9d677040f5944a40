package dev.cdo2.internal.reference;

import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.PayoffShifts;

/** Works out the whole payoff again for every shift and path. */
final class ReferenceShifts implements PayoffShifts {
  private final ResolvedTrade payoff;
  private final double[] sums;
  private double[] pools = new double[0];

  ReferenceShifts(ResolvedTrade payoff) {
    this.payoff = payoff;
    sums = new double[payoff.sums];
  }

  @Override
  public void take(double[] pools) {
    this.pools = pools;
  }

  @Override
  public void shifted(int group, double amount, double[] out) {
    NameGroup names = payoff.nameGroups[group];
    for (int path = 0; path < PATHS; path++) {
      for (int pool = 0; pool < payoff.pools; pool++) {
        sums[pool] = pools[pool * PATHS + path];
      }
      for (int j = 0; j < names.pools.length; j++) {
        sums[names.pools[j]] += names.shares[j] * amount;
      }
      double top = payoff.topLoss(sums);
      for (int t = 0; t < payoff.tranches; t++) {
        out[t * PATHS + path] = payoff.trancheLoss(t, top);
      }
    }
  }
}
