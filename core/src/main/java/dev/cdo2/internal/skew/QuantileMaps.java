package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.model.PoolTransform;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pools' {@link ImpliedLaws} as a transform, with the {@link LossMap}s that a simulation needs.
 * Only building those maps allocates.
 */
public final class QuantileMaps implements PoolTransform {
  final Skew skew;
  private final ImpliedLaws[] laws;
  private final boolean normal;
  private final LossMap[][] maps;

  /** By pool: its version when its maps were built. */
  private final long[] mappedAt;

  /** By date: the version when it was last prepared, and whether that is the present one. */
  private final long[] preparedAt;

  private final boolean[] prepared;
  private boolean precise;

  /**
   * Maps from the exact law of the names' losses, or from the one that is normal given the factor.
   *
   * @param sampled whether a simulation reads them, so that they are precise from the start
   */
  public QuantileMaps(Skew skew, boolean sampled, boolean normal) {
    precise = sampled;
    this.skew = skew;
    this.normal = normal;
    int dates = skew.market.state.dates;
    Limits.memory(
        "the table of implied laws",
        (4e4 * dates + 3e6) * skew.payoff.pools,
        "use fewer pools or payment dates");
    laws =
        IntStream.range(0, skew.payoff.pools)
            .mapToObj(pool -> skew.laws(pool, sampled))
            .toArray(ImpliedLaws[]::new);
    maps = new LossMap[laws.length][dates];
    mappedAt = new long[laws.length];
    preparedAt = new long[dates];
    prepared = new boolean[dates];
  }

  /** A difference between two close markets needs more figures in the laws than a price does. */
  public void setPrecise(boolean wanted) {
    for (int pool = 0; pool < laws.length && wanted != precise; pool++) {
      laws[pool] = skew.laws(pool, wanted);
    }
    precise = wanted;
  }

  ImpliedLaws laws(int pool) {
    return laws[pool];
  }

  @Override
  public long version() {
    return 2 * skew.market.state.version() + (precise ? 1 : 0);
  }

  @Override
  public void prepare(int date) {
    if (preparedAt[date] != version()) {
      for (ImpliedLaws each : laws) {
        each.prepare(date);
      }
      preparedAt[date] = version();
    }
  }

  /** Prepares every date, with its maps. */
  public void prepareToSample() {
    for (int date = 0; date < prepared.length; date++) {
      prepare(date);
    }
    for (int pool = 0; pool < laws.length; pool++) {
      ImpliedLaws own = laws[pool];
      if (mappedAt[pool] != own.pool.version) {
        Arrays.setAll(
            maps[pool],
            date ->
                normal
                    ? LossMap.ofContinuous(own.pool.normalLaw(skew.copula, date), own.implied(date))
                    : LossMap.ofAtoms(own.model(date), own.implied(date)));
        mappedAt[pool] = own.pool.version;
      }
    }
  }

  @Override
  public double apply(int pool, int date, double loss, double rounding, double rank) {
    return maps[pool][date].apply(loss, rounding, rank);
  }

  @Override
  public double call(int pool, int date, double strike) {
    return laws[pool].implied(date).call(strike);
  }

  @Override
  public double strikePassed(int pool, int date, double chance, double width) {
    double read = laws[pool].pool.asRead(width);
    return laws[pool].model(date).strikePassed(chance, read) + (read - width) / 2;
  }

  /**
   * The arbitrage of the first pool to have any, on the dates that have been prepared on this
   * market.
   */
  public List<String> arbitrage() {
    for (int date = 0; date < prepared.length; date++) {
      prepared[date] = preparedAt[date] == version();
    }
    for (ImpliedLaws each : laws) {
      List<String> found = each.arbitrage(prepared);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }
}
