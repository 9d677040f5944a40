package dev.cdo2.reference;

import dev.cdo2.deal.Holding;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.PoolTransform;
import dev.cdo2.simulation.PlainPaths;
import dev.cdo2.simulation.Seeds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The plain simulation of a structure, against which the vector one is checked and timed. */
final class ReferenceMc extends PlainPaths {
  private final @Nullable PoolTransform transform;
  private final double[][] lossInPeriod;
  private final double[] pools;
  private final double[] sums;

  ReferenceMc(Structure structure, Portfolio portfolio, @Nullable PoolTransform transform) {
    super(structure, portfolio);
    this.transform = transform;
    lossInPeriod = new double[portfolio.dates][structure.pools];
    pools = new double[structure.pools];
    sums = new double[structure.sums];
  }

  @Override
  protected void pay(long seed, double[] sum) {
    for (Holding holding : structure.holdings) {
      for (int name = holding.from; name < holding.to; name++) {
        for (int j = 0; j < holding.pools.length && period[name] < portfolio.dates; j++) {
          lossInPeriod[period[name]][holding.pools[j]] +=
              holding.shares[j] * portfolio.severity[name];
        }
      }
    }
    Arrays.fill(pools, 0);
    double rounding = Seeds.uniform(Seeds.at(seed, 0));
    double rank = Seeds.uniform(Seeds.at(seed, 1));
    for (int date = 0; date < portfolio.dates; date++) {
      for (int pool = 0; pool < structure.pools; pool++) {
        pools[pool] += lossInPeriod[date][pool];
        lossInPeriod[date][pool] = 0;
        sums[pool] =
            transform == null
                ? pools[pool]
                : transform.apply(pool, date, pools[pool], rounding, rank);
      }
      double top = structure.topLoss(sums);
      for (int t = 0; t < structure.tranches; t++) {
        sum[date * structure.tranches + t] += structure.trancheLoss(t, top);
      }
    }
  }
}
