package dev.cdo2.internal.payoff;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sizes of a payoff's pools, and how much they share.
 *
 * @param overlap at [j][k], the share of pool j's gross notional that is in names which pool k also
 *     holds
 */
@SuppressWarnings("ArrayRecordComponent")
public record PoolSummary(int[] names, double[] gross, double[][] overlap) {
  public static PoolSummary of(ResolvedTrade payoff) {
    int[] names = new int[payoff.pools];
    double[][] shared = new double[payoff.pools][payoff.pools];
    for (NameGroup nameGroup : payoff.nameGroups) {
      double size = Arrays.stream(payoff.size, nameGroup.from, nameGroup.to).sum();
      for (int j = 0; j < nameGroup.pools.length; j++) {
        names[nameGroup.pools[j]] += nameGroup.to - nameGroup.from;
        for (int other : nameGroup.pools) {
          shared[nameGroup.pools[j]][other] += size * Math.max(0, nameGroup.shares[j]);
        }
      }
    }
    double[] gross = IntStream.range(0, names.length).mapToDouble(j -> shared[j][j]).toArray();
    return new PoolSummary(
        names,
        gross,
        IntStream.range(0, names.length)
            .mapToObj(j -> Arrays.stream(shared[j]).map(amount -> amount / gross[j]).toArray())
            .toArray(double[][]::new));
  }
}
