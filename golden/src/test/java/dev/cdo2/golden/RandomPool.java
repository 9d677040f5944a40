package dev.cdo2.golden;

import dev.cdo2.io.Deal;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A plain CDO drawn from a seed, as desks hold them and worse: unrounded and nearly equal
 * notionals, unrounded recoveries, distressed and defaulted names, whole stacks, short maturities,
 * skews and stochastic recovery.
 */
final class RandomPool {
  private static final double[][] STACKS = {
    {0, 3, 7, 10, 15, 30, 100},
    {0, 3, 7, 15, 100},
    {0, 6, 9, 12, 22},
    {0, 15, 25, 35, 100},
    {0, 1, 2, 4, 8}
  };

  final double[] notional;
  final double[] recovery;

  /** By name: its hazard rate in the first year, and after it. Infinite if it has defaulted. */
  final double[] early;

  final double[] late;

  /** In percent of the pool, with the correlation at each. */
  final double[] strikes;

  final double[] correlations;

  /** The least recovery; 1 if recoveries are fixed. */
  final double floor;

  final double rate;
  final double period;
  final int dates;
  private final boolean skewed;

  RandomPool(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int names = random.nextBoolean() ? random.nextInt(20, 60) : random.nextInt(60, 201);
    int sizes = random.nextInt(5);
    int recoveries = random.nextInt(4);
    int defaulted = (int) RandomDeal.pick(random, 0, 0, 0, 1, 2, 4);
    int distressed = (int) RandomDeal.pick(random, 0, 1, 2, 2, 5);
    double level = RandomDeal.pick(random, 0.003, 0.01, 0.01, 0.03, 0.07);
    double scatter = RandomDeal.pick(random, 0, 0.2, 0.6, 0.6, 0.9);
    notional = new double[names];
    recovery = new double[names];
    early = new double[names];
    late = new double[names];
    for (int i = 0; i < names; i++) {
      notional[i] =
          switch (sizes) {
            case 0 -> 10;
            case 1 -> random.nextDouble(9.8, 10.2);
            case 2 -> random.nextDouble(5, 15);
            case 3 -> RandomDeal.pick(random, 5, 10, 20) * random.nextDouble(0.99, 1.01);
            default -> 10 * Math.exp(0.7 * random.nextGaussian());
          };
      recovery[i] =
          switch (i < defaulted ? 2 : recoveries) {
            case 0 -> 0.4;
            case 1 -> RandomDeal.pick(random, 0.4, 0.4, 0.4, 0.25, 0.1, 0.65);
            case 2 -> random.nextDouble(0.05, 0.7);
            default -> random.nextInt(10) == 0 ? random.nextDouble(0.1, 0.5) : 0.4;
          };
      boolean sick = i < defaulted + distressed;
      late[i] =
          i < defaulted
              ? Double.POSITIVE_INFINITY
              : sick
                  ? random.nextDouble(0.15, 0.8)
                  : level * Math.exp(scatter * random.nextGaussian());
      early[i] =
          late[i]
              * (scatter == 0 ? 1 : sick ? random.nextDouble(1, 1.5) : random.nextDouble(0.3, 0.6));
    }
    double shift = random.nextInt(4) == 0 ? random.nextDouble(0.7, 1.3) : 1;
    strikes =
        Arrays.stream(STACKS[random.nextInt(STACKS.length)])
            .map(k -> k == 100 ? k : k * shift)
            .toArray();
    double correlation = random.nextDouble(0.05, 0.9);
    skewed = random.nextInt(5) == 0;
    correlations =
        Arrays.stream(strikes)
            .map(k -> skewed ? Math.min(0.9, 0.7 * correlation + 0.012 * k) : correlation)
            .toArray();
    floor = RandomDeal.pick(random, 1, 1, 1, 0, 0, 0.1);
    rate = random.nextDouble(0, 0.07);
    period = RandomDeal.pick(random, 0.25, 0.5, 1, 1);
    dates = (int) RandomDeal.pick(random, 1, 1, 1, 1, 1, 2, 2, 3, 5, period < 1 ? 5 / period : 1);
  }

  double defaultProbability(int name, double years) {
    return late[name] == Double.POSITIVE_INFINITY
        ? 1
        : -Math.expm1(-early[name] * Math.min(1, years) - late[name] * Math.max(0, years - 1));
  }

  Deal deal() {
    Market.Builder market = Market.builder(DiscountCurve.flat(rate)).stochasticRecovery(floor);
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(dates * period, (int) (1 / period)))
            .legs(LegConvention.PERIOD_END);
    for (int i = 0; i < notional.length; i++) {
      CreditCurve curve =
          late[i] == Double.POSITIVE_INFINITY
              ? CreditCurve.defaulted()
              : CreditCurve.ofDefaultProbabilities(
                  new double[] {1, 5},
                  new double[] {defaultProbability(i, 1), defaultProbability(i, 5)});
      market.credit(Credit.of("N" + i, curve, recovery[i]));
      trade.notional("P", "N" + i, notional[i]);
    }
    BaseCorrelation.Builder skew = BaseCorrelation.builder();
    for (int k = 1; k < strikes.length; k++) {
      trade.tranche(Tranche.of(Strike.percent(strikes[k - 1]), Strike.percent(strikes[k])));
      skew.point(Strike.percent(strikes[k]), correlations[k]);
    }
    return new Deal(
        trade.build(),
        market.correlation(skewed ? skew.build() : new Correlation.Flat(correlations[0])).build(),
        List.of());
  }
}
