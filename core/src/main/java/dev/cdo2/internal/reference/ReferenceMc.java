package dev.cdo2.internal.reference;

import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.FixedLoss;
import dev.cdo2.internal.model.Outcomes;
import dev.cdo2.internal.model.PoolTransform;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The plain simulation of a payoff, against which the vector one is checked and timed. */
final class ReferenceMc extends PlainPaths {
  private final @Nullable PoolTransform transform;
  private final double[][] lossInPeriod;
  private final double[] pools;
  private final double[] sums;
  private final Outcomes outcomes;

  /** By name and date: what it adds if it survives. Empty if losses are fixed. */
  private final double[] surviving;

  ReferenceMc(ResolvedTrade payoff, FactorModel model, @Nullable PoolTransform transform) {
    super(payoff, model);
    this.transform = transform;
    lossInPeriod = new double[model.dates][payoff.pools];
    pools = new double[payoff.pools];
    sums = new double[payoff.sums];
    outcomes = model.loss.newOutcomes();
    surviving = new double[model.loss instanceof FixedLoss ? 0 : model.names * model.dates];
  }

  @Override
  protected void follow() {
    Arrays.setAll(
        surviving,
        at ->
            model.loss.onPath(
                at / model.dates, at % model.dates, 0, Double.POSITIVE_INFINITY, outcomes));
  }

  @Override
  protected void pay(long seed, double[] sum) {
    for (NameGroup nameGroup : payoff.nameGroups) {
      for (int name = nameGroup.from; name < nameGroup.to; name++) {
        for (int j = 0; j < nameGroup.pools.length && period[name] < model.dates; j++) {
          lossInPeriod[period[name]][nameGroup.pools[j]] +=
              nameGroup.shares[j] * model.severity[name];
        }
      }
    }
    Arrays.fill(pools, 0);
    double rounding = Seeds.uniform(Seeds.at(seed, 0));
    double rank = Seeds.uniform(Seeds.at(seed, 1));
    for (int date = 0; date < model.dates; date++) {
      if (surviving.length > 0) {
        markAgain(date);
      }
      for (int pool = 0; pool < payoff.pools; pool++) {
        pools[pool] += lossInPeriod[date][pool];
        lossInPeriod[date][pool] = 0;
        sums[pool] =
            transform == null
                ? pools[pool]
                : transform.apply(pool, date, pools[pool], rounding, rank);
      }
      double top = payoff.topLoss(sums);
      for (int t = 0; t < payoff.tranches; t++) {
        sum[date * payoff.tranches + t] += payoff.trancheLoss(t, top);
      }
    }
  }

  /** Unless losses are fixed, every name has a new loss on each date. */
  private void markAgain(int date) {
    Arrays.fill(pools, 0);
    Arrays.fill(lossInPeriod[date], 0);
    for (NameGroup group : payoff.nameGroups) {
      for (int name = group.from; name < group.to; name++) {
        double loss =
            period[name] > date
                ? surviving[name * model.dates + date]
                : model.loss.onPath(name, date, factor, latent[name], outcomes);
        for (int j = 0; j < group.pools.length; j++) {
          pools[group.pools[j]] += group.shares[j] * loss;
        }
      }
    }
  }
}
