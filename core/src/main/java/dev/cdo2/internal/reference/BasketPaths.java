package dev.cdo2.internal.reference;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;

/** Simulates n-th-to-default baskets: the defaults of a path are put in order of time. */
public final class BasketPaths extends PlainPaths {
  private final int[] inOrder;
  private final double[] time;

  public BasketPaths(ResolvedTrade payoff, FactorModel model) {
    super(payoff, model);
    inOrder = new int[payoff.names];
    time = new double[payoff.names];
  }

  @Override
  protected void pay(long seed, double[] sum) {
    int defaults = 0;
    for (int name = 0; name < payoff.names; name++) {
      if (period[name] < model.dates) {
        time[name] = period[name] + Math.clamp(timeInPeriod(name), 0, 0.999999);
        int at = defaults++;
        for (; at > 0 && time[inOrder[at - 1]] > time[name]; at--) {
          inOrder[at] = inOrder[at - 1];
        }
        inOrder[at] = name;
      }
    }
    for (int t = 0; t < payoff.tranches; t++) {
      if (payoff.nth[t] <= defaults) {
        int name = inOrder[payoff.nth[t] - 1];
        for (int date = period[name]; date < model.dates; date++) {
          sum[date * payoff.tranches + t] += model.severity[name];
          sum[(model.dates + date) * payoff.tranches + t] += payoff.base - model.severity[name];
        }
      }
    }
  }
}
