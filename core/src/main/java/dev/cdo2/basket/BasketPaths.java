package dev.cdo2.basket;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.simulation.PlainPaths;

/** Simulates n-th-to-default baskets: the defaults of a path are put in order of time. */
public final class BasketPaths extends PlainPaths {
  private final int[] inOrder;
  private final double[] time;

  public BasketPaths(Structure structure, Portfolio portfolio) {
    super(structure, portfolio);
    inOrder = new int[structure.names];
    time = new double[structure.names];
  }

  @Override
  protected void pay(long seed, double[] sum) {
    int defaults = 0;
    for (int name = 0; name < structure.names; name++) {
      if (period[name] < portfolio.dates) {
        time[name] = period[name] + Math.clamp(timeInPeriod(name), 0, 0.999999);
        int at = defaults++;
        for (; at > 0 && time[inOrder[at - 1]] > time[name]; at--) {
          inOrder[at] = inOrder[at - 1];
        }
        inOrder[at] = name;
      }
    }
    for (int t = 0; t < structure.tranches; t++) {
      if (structure.nth[t] <= defaults) {
        int name = inOrder[structure.nth[t] - 1];
        for (int date = period[name]; date < portfolio.dates; date++) {
          sum[date * structure.tranches + t] += portfolio.severity[name];
          sum[(portfolio.dates + date) * structure.tranches + t] +=
              structure.base - portfolio.severity[name];
        }
      }
    }
  }
}
