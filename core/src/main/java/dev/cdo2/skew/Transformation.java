package dev.cdo2.skew;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.PoolTransform;
import dev.cdo2.input.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Each pool's {@link LossMap}s, kept up to date with the market. Building them allocates. */
public final class Transformation implements PoolTransform {
  private final Skew skew;
  private final boolean normal;
  private final LossMap[][] maps;
  private final List<List<String>> arbitrage;
  private long version;

  /**
   * Maps from the exact law of the names' losses, or from the one that is normal given the factor.
   */
  public Transformation(Skew skew, boolean normal) {
    this.skew = skew;
    this.normal = normal;
    Limits.memory(
        "the table of implied laws",
        2e4 * skew.structure.pools * skew.market.times.length,
        "use fewer pools or payment dates");
    maps = new LossMap[skew.structure.pools][];
    arbitrage = new ArrayList<>(Collections.nCopies(maps.length, List.of()));
  }

  @Override
  public double apply(int pool, int date, double loss, double rounding, double rank) {
    return maps[pool][date].apply(loss, rounding, rank);
  }

  /** An engine that brings the maps up to date before each run of one that uses them. */
  public LossEngine around(LossEngine inner) {
    return new LossEngine() {
      @Override
      public void compute(Losses out) {
        refresh();
        inner.compute(out);
        out.arbitrage =
            arbitrage.stream().filter(found -> !found.isEmpty()).findFirst().orElse(List.of());
      }

      @Override
      public void close() {
        inner.close();
      }
    };
  }

  private void refresh() {
    Portfolio portfolio = skew.market.portfolio;
    for (int pool = 0; pool < maps.length; pool++) {
      double[] shares = Pool.shares(skew.structure, pool);
      if (IntStream.range(0, shares.length)
          .anyMatch(name -> shares[name] != 0 && portfolio.movedAt[name] > version)) {
        Skew.Laws laws = skew.laws(pool);
        List<LossLaw> from = normal ? skew.pool(pool).laws(skew.copula, true) : laws.model();
        maps[pool] =
            IntStream.range(0, from.size())
                .mapToObj(
                    date ->
                        normal
                            ? LossMap.ofContinuous(from.get(date), laws.implied().get(date))
                            : LossMap.ofAtoms(from.get(date), laws.implied().get(date)))
                .toArray(LossMap[]::new);
        arbitrage.set(pool, laws.arbitrage());
      }
    }
    version = portfolio.version();
  }
}
