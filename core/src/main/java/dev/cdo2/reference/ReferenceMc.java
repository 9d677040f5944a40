package dev.cdo2.reference;

import dev.cdo2.deal.Holding;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.simulation.PlainPaths;
import java.util.Arrays;

/** The plain simulation of a structure, against which the vector one is checked and timed. */
final class ReferenceMc extends PlainPaths {
  private final double[][] lossInPeriod;
  private final double[] sums;

  ReferenceMc(Structure structure, Portfolio portfolio) {
    super(structure, portfolio);
    lossInPeriod = new double[portfolio.dates][structure.pools];
    sums = new double[structure.sums];
  }

  @Override
  protected void pay(double[] sum) {
    for (Holding holding : structure.holdings) {
      for (int name = holding.from; name < holding.to; name++) {
        for (int j = 0; j < holding.pools.length && period[name] < portfolio.dates; j++) {
          lossInPeriod[period[name]][holding.pools[j]] +=
              holding.shares[j] * portfolio.severity[name];
        }
      }
    }
    Arrays.fill(sums, 0);
    for (int date = 0; date < portfolio.dates; date++) {
      for (int pool = 0; pool < structure.pools; pool++) {
        sums[pool] += lossInPeriod[date][pool];
        lossInPeriod[date][pool] = 0;
      }
      double top = structure.topLoss(sums);
      for (int t = 0; t < structure.tranches; t++) {
        sum[date * structure.tranches + t] += structure.trancheLoss(t, top);
      }
    }
  }
}
