package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.model.PoolTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Each pool's {@link LossMap}s, kept up to date with the market. Building them allocates. */
public final class QuantileMaps implements PoolTransform {
  final Skew skew;
  private final boolean normal;
  private final LossMap[][] maps;
  final ImpliedLaws[] laws;
  private long version;

  /**
   * By pool: what was built for the first market, which a bump finds again when it is taken back.
   */
  private final List<Built> first = new ArrayList<>();

  @SuppressWarnings("ArrayRecordComponent")
  private record Built(double[] inputs, ImpliedLaws laws, LossMap[] maps) {}

  /**
   * Maps from the exact law of the names' losses, or from the one that is normal given the factor.
   */
  public QuantileMaps(Skew skew, boolean normal) {
    this.skew = skew;
    this.normal = normal;
    Limits.memory(
        "the table of implied laws",
        2e4 * skew.payoff.pools * skew.market.state.dates,
        "use fewer pools or payment dates");
    maps = new LossMap[skew.payoff.pools][];
    laws = new ImpliedLaws[maps.length];
  }

  @Override
  public double apply(int pool, int date, double loss, double rounding, double rank) {
    return maps[pool][date].apply(loss, rounding, rank);
  }

  @Override
  public double call(int pool, int date, double strike) {
    return laws[pool].implied().get(date).call(strike);
  }

  @Override
  public double strikePassed(int pool, int date, double chance, double width) {
    return laws[pool].model().get(date).strikePassed(chance, width);
  }

  private Built build(int pool) {
    SinglePool alone = skew.pool(pool);
    double[] inputs = alone.state.contents();
    if (pool < first.size() && Arrays.equals(first.get(pool).inputs, inputs)) {
      return first.get(pool);
    }
    ImpliedLaws found = ImpliedLaws.of(skew, pool);
    List<LossLaw> from = normal ? alone.laws(skew.copula, true) : found.model();
    List<LossLaw> to = found.implied();
    Built built =
        new Built(
            inputs,
            found,
            IntStream.range(0, from.size())
                .mapToObj(
                    d ->
                        normal
                            ? LossMap.ofContinuous(from.get(d), to.get(d))
                            : LossMap.ofAtoms(from.get(d), to.get(d)))
                .toArray(LossMap[]::new));
    if (pool == first.size()) {
      first.add(built);
    }
    return built;
  }

  /** Brings the maps up to date, and returns the arbitrage of the first pool to have any. */
  public List<Warning> refresh() {
    CreditState state = skew.market.state;
    for (int pool = 0; pool < maps.length; pool++) {
      double[] shares = skew.payoff.shares(pool);
      if (IntStream.range(0, shares.length)
          .anyMatch(name -> shares[name] != 0 && state.movedAt[name] > version)) {
        Built built = build(pool);
        laws[pool] = built.laws;
        maps[pool] = built.maps;
      }
    }
    version = state.version();
    return Arrays.stream(laws)
        .map(ImpliedLaws::arbitrage)
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }
}
