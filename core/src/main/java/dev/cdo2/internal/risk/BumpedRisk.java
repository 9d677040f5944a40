package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Slopes by repricing, which works with any engine. Each figure is worked out for all tranches when
 * first asked for, and once for names that are alike. An index's basis and a mapped skew are held.
 * A simulation takes larger steps, to move more paths.
 */
final class BumpedRisk implements Slopes {
  /** Below this forward spread a curve is only bumped upwards. */
  private static final double LEAST_SPREAD_BP = 0.5;

  private final LiveMarket market;
  private final ResolvedTrade payoff;
  private final Differences differences;
  private final double coarseness;
  private final Shock shock = new Shock();
  private final int[] firstAlike;
  private final Map<List<Integer>, Estimate> known = new HashMap<>();

  BumpedRisk(Differences differences) {
    this.differences = differences;
    market = differences.copy.market();
    payoff = differences.copy.payoff();
    coarseness = differences.isSampled() ? 10 : 1;
    firstAlike = Alike.firsts(differences.copy);
  }

  @Override
  public double value(int tranche, int name, int figure) {
    return estimate(name, figure).value()[tranche];
  }

  @Override
  public double standardError(int tranche, int name, int figure) {
    return differences.isSampled() ? estimate(name, figure).standardError()[tranche] : 0;
  }

  private Estimate estimate(int name, int figure) {
    return known.computeIfAbsent(
        List.of(name == ALL ? ALL : firstAlike[name], figure),
        _ ->
            name == ALL
                ? parallel()
                : figure == BETA
                    ? beta(name)
                    : figure == RECOVERY ? recovery(name) : spread(name, figure));
  }

  private Estimate slope(DoubleConsumer move, double down, double up) {
    return differences.slope(Differences.Way.REPEATED, move, down, up);
  }

  private Estimate spread(int name, int quote) {
    int index = payoff.marketIndex[name];
    double lowest = lowestSpreadBp(name);
    double step =
        0.025
            * coarseness
            * lowest
            / (quote == SPREAD || !market.curve(index).isBootstrapped() ? 1 : 4);
    return slope(
        bp -> market.shock(index, shock.spread(bp, quote)),
        lowest < LEAST_SPREAD_BP ? 0 : step,
        lowest < LEAST_SPREAD_BP ? coarseness : step);
  }

  private double lowestSpreadBp(int name) {
    double[] hazard = market.model.cumulativeHazard;
    double[] times = market.schedule.times;
    int first = name * times.length;
    return 1e4
        * (1 - market.curve(payoff.marketIndex[name]).recovery())
        * IntStream.range(0, times.length)
            .mapToDouble(
                d ->
                    d == 0
                        ? hazard[first] / times[0]
                        : (hazard[first + d] - hazard[first + d - 1]) / (times[d] - times[d - 1]))
            .min()
            .orElseThrow();
  }

  private Estimate recovery(int name) {
    int index = payoff.marketIndex[name];
    double recovery = market.curve(index).recovery();
    return slope(
        size -> {
          shock.none().recovery = size;
          market.shock(index, shock);
        },
        Math.min(recovery, 0.005 * coarseness),
        Math.min(1 - recovery, 0.005 * coarseness));
  }

  private Estimate beta(int name) {
    double beta = market.model.beta[name];
    return slope(
        size -> market.state.bumpBeta(name, size),
        Math.min(1 + beta, 0.005 * coarseness),
        Math.min(1 - beta, 0.005 * coarseness));
  }

  private boolean allCanFall(double bp) {
    return IntStream.range(0, payoff.names)
        .allMatch(name -> market.state.defaulted.get(name) || lowestSpreadBp(name) > 2 * bp);
  }

  private Estimate parallel() {
    double step = 0.1 * coarseness;
    return slope(bp -> market.shockAll(bp, 0, 0), allCanFall(step) ? step : 0, step);
  }

  /** The change in the slope for 1 bp on every name, for 1 bp on every name. */
  Estimate gamma() {
    double step = 0.5 * coarseness;
    double from = allCanFall(step) ? -step : 0;
    return differences.sum(
        Differences.Way.REPEATED,
        bp -> market.shockAll(bp, 0, 0),
        new double[] {from, from + step, from + 2 * step},
        DoubleStream.of(1, -2, 1).map(weight -> weight / (step * step)).toArray());
  }
}
