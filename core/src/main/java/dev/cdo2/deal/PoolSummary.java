package dev.cdo2.deal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sizes of a structure's pools, and how much they share.
 *
 * @param overlap at [j][k], the share of pool j's gross notional that is in names which pool k also
 *     holds
 */
@SuppressWarnings("ArrayRecordComponent")
public record PoolSummary(int[] names, double[] gross, double[][] overlap) {
  public static PoolSummary of(Structure structure) {
    int[] names = new int[structure.pools];
    double[][] shared = new double[structure.pools][structure.pools];
    for (Holding holding : structure.holdings) {
      double size = Arrays.stream(structure.size, holding.from, holding.to).sum();
      for (int j = 0; j < holding.pools.length; j++) {
        names[holding.pools[j]] += holding.to - holding.from;
        for (int other : holding.pools) {
          shared[holding.pools[j]][other] += size * Math.max(0, holding.shares[j]);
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
