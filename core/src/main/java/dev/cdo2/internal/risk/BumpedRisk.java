package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.valuation.Valuation;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Risk by repricing, which works with any engine, for one state of the market. Each figure is
 * worked out for all tranches when first asked for, and once for names that are alike. A simulation
 * takes larger steps, to move more paths.
 */
public final class BumpedRisk implements NameRisk {
  private static final double DAY = 1.0 / 365;

  /** Below this forward spread a curve is only bumped upwards. */
  private static final double LEAST_SPREAD_BP = 0.5;

  private static final int ALL = -1;

  private record Key(String measure, int name, int quote) {}

  private final Valuation valuation;
  private final LiveMarket market;
  private final Differences differences;
  private final double coarseness;
  private final Shock shock = new Shock();
  private final int[] firstAlike;
  private final Map<Key, Estimate> known = new HashMap<>();

  public BumpedRisk(Position position) {
    valuation = position.valuation;
    market = valuation.market();
    differences = new Differences(position);
    coarseness = differences.isSampled() ? 10 : 1;
    ResolvedTrade payoff = valuation.payoff();
    firstAlike = IntStream.range(0, payoff.names).toArray();
    for (NameGroup nameGroup : payoff.nameGroups) {
      for (int name = nameGroup.from + 1; name < nameGroup.to; name++) {
        if (market.model.outerFactors == 0
            && market.model.defaultAlike(name - 1, name)
            && payoff.size[name - 1] == payoff.size[name]
            && market.curve(index(name - 1)).isLike(market.curve(index(name)))) {
          firstAlike[name] = firstAlike[name - 1];
        }
      }
    }
  }

  private int index(int name) {
    return valuation.payoff().marketIndex[name];
  }

  private Estimate once(String measure, int name, int quote, Supplier<Estimate> estimate) {
    return known.computeIfAbsent(
        new Key(measure, name == ALL ? ALL : firstAlike[name], quote), _ -> estimate.get());
  }

  @Override
  public Estimate spread(int name, int quote) {
    return once(
        "spread",
        name,
        quote,
        () -> {
          double lowest = lowestSpreadBp(name);
          double step =
              0.025
                  * coarseness
                  * lowest
                  / (quote == Shock.EVERY_QUOTE || !market.curve(index(name)).isBootstrapped()
                      ? 1
                      : 4);
          return differences.slope(
              bp -> valuation.market().shock(index(name), shock.spread(bp, quote)),
              lowest < LEAST_SPREAD_BP ? 0 : step,
              lowest < LEAST_SPREAD_BP ? coarseness : step);
        });
  }

  private double lowestSpreadBp(int name) {
    double[] hazard = market.model.cumulativeHazard;
    int first = name * market.schedule.times.length;
    return 1e4
        * (1 - market.curve(index(name)).recovery())
        * IntStream.range(0, market.schedule.times.length)
            .mapToDouble(
                d ->
                    d == 0
                        ? hazard[first] / market.schedule.times[0]
                        : (hazard[first + d] - hazard[first + d - 1])
                            / (market.schedule.times[d] - market.schedule.times[d - 1]))
            .min()
            .orElseThrow();
  }

  @Override
  public Estimate recovery(int name) {
    double recovery = market.curve(index(name)).recovery();
    return once(
        "recovery",
        name,
        ALL,
        () ->
            differences.slope(
                size -> {
                  shock.none().recovery = size;
                  valuation.market().shock(index(name), shock);
                },
                Math.min(recovery, 0.005 * coarseness),
                Math.min(1 - recovery, 0.005 * coarseness)));
  }

  @Override
  public Estimate beta(int name) {
    double beta = market.model.beta[name];
    return once(
        "beta",
        name,
        ALL,
        () ->
            differences.slope(
                size -> market.state.bumpBeta(name, size),
                Math.min(1 + beta, 0.005 * coarseness),
                Math.min(1 - beta, 0.005 * coarseness)));
  }

  @Override
  public Estimate jumpToDefault(int name) {
    return once(
        "default",
        name,
        ALL,
        () ->
            differences.slope(
                size -> {
                  shock.none().defaults = size > 0;
                  valuation.market().shock(index(name), shock);
                },
                0,
                1));
  }

  private boolean allCanFall(double bp) {
    return IntStream.range(0, firstAlike.length)
        .allMatch(name -> market.state.defaulted.get(name) || lowestSpreadBp(name) > 2 * bp);
  }

  private void shockAll(double bp, double rate, double correlation, double years) {
    valuation.market().shockMarket(rate, correlation, years);
    for (int index : valuation.payoff().marketIndex) {
      valuation.market().shock(index, shock.spread(bp, Shock.EVERY_QUOTE));
    }
  }

  @Override
  public Estimate parallel() {
    double step = 0.1 * coarseness;
    return once(
        "spread",
        ALL,
        ALL,
        () -> differences.slope(bp -> shockAll(bp, 0, 0, 0), allCanFall(step) ? step : 0, step));
  }

  /** The change in {@link #parallel} for 1 bp on every name. */
  public Estimate gamma() {
    double step = 0.5 * coarseness;
    double from = allCanFall(step) ? -step : 0;
    return once(
        "gamma",
        ALL,
        ALL,
        () ->
            differences.sum(
                bp -> shockAll(bp, 0, 0, 0),
                new double[] {from, from + step, from + 2 * step},
                DoubleStream.of(1, -2, 1).map(weight -> weight / (step * step)).toArray()));
  }

  /** For a rise of 0.01. */
  public Estimate correlation() {
    return once(
        "correlation",
        ALL,
        ALL,
        () -> differences.slope(size -> shockAll(0, 0, 0.01 * size, 0), 0, 1));
  }

  /** For a rise of 1 bp. */
  public Estimate rates() {
    return once(
        "rates", ALL, ALL, () -> differences.slope(size -> shockAll(0, 1e-4 * size, 0, 0), 0, 1));
  }

  /** For a day. The first period must outlast the step. */
  public Estimate theta() {
    return once(
        "theta",
        ALL,
        ALL,
        () ->
            differences.slope(
                days -> shockAll(0, 0, 0, DAY * days),
                0,
                Math.min(1, market.schedule.times[0] / DAY / 2)));
  }

  @Override
  public boolean bumpsEachName() {
    return true;
  }
}
