package dev.cdo2.golden;

import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A small deal drawn from a seed, leaning towards the awkward: one name, one child, identical and
 * disjoint pools, certain and impossible defaults, extreme recoveries and betas, negative rates.
 */
final class RandomDeal {
  final long seed;
  final List<Credit> credits = new ArrayList<>();
  final double[][] notionals;
  final int[] childPool;
  final double[][] childStrikes;
  final boolean[] childShort;
  final double[] stack;
  final double rate;
  final Schedule schedule;
  final LegConvention legs;
  final double crossSubordination;

  /** With shorts, a default can lower the parent's loss. */
  RandomDeal(long seed, boolean shorts) {
    this.seed = seed;
    SplittableRandom random = new SplittableRandom(seed);
    int names =
        (int) pick(random, 1, 2, 7, 17, 65, 100, random.nextInt(3, 150), random.nextInt(100, 400));
    boolean awkward = random.nextInt(3) == 0;
    double level = pick(random, 0.002, 0.01, 0.03, 0.1);
    double topBeta = pick(random, 0.2, 0.5, 0.7, 0.7, 0.95);
    for (int i = 0; i < names; i++) {
      boolean repeat = i > 0 && random.nextInt(4) == 0;
      credits.add(
          repeat
              ? copy(credits.getLast(), "N" + i)
              : credit(random, "N" + i, level, topBeta, awkward));
    }
    notionals = pools(random, names, (int) pick(random, 1, 2, 3, 5, 9), shorts);
    int children = notionals.length + (int) pick(random, 0, 0, 0, 1, 2);
    childPool = IntStream.range(0, children).map(c -> c % notionals.length).toArray();
    childStrikes = new double[children][];
    childShort = new boolean[children];
    for (int c = 0; c < children; c++) {
      double attach = pick(random, 0, 3, 5, random.nextDouble(15));
      childStrikes[c] = new double[] {attach, attach + pick(random, 0.5, 2, 4, 30, 100 - attach)};
      childShort[c] = shorts && c > 0 && random.nextInt(4) == 0;
    }
    stack =
        DoubleStream.concat(
                DoubleStream.of(0, 100), random.ints(random.nextInt(1, 6), 1, 80).asDoubleStream())
            .sorted()
            .distinct()
            .toArray();
    rate = pick(random, -0.01, 0, 0.04, 0.1);
    schedule = Schedule.ofYears(pick(random, 0.5, 3, 5, 7), (int) pick(random, 1, 1, 2));
    legs = random.nextBoolean() ? LegConvention.CONTINUOUS : LegConvention.PERIOD_END;
    crossSubordination = pick(random, 0, 0, 0, 0, 0.5, 1);
  }

  static double pick(SplittableRandom random, double... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static Credit copy(Credit credit, String name) {
    return Credit.of(name, credit.curve(), credit.recovery()).withBeta(credit.loadings()[0]);
  }

  private static Credit credit(
      SplittableRandom random, String name, double level, double topBeta, boolean awkward) {
    boolean odd = awkward && random.nextInt(4) == 0;
    double hazard = level * random.nextDouble(0.2, 2);
    double last = odd ? pick(random, 0, 1, 0.5) : 4 * hazard;
    CreditCurve curve =
        odd || random.nextBoolean()
            ? CreditCurve.ofDefaultProbabilities(
                new double[] {1, 4}, new double[] {last * pick(random, 0, 0.2, 1), last})
            : CreditCurve.ofHazard(hazard);
    double recovery = odd ? pick(random, 0, 1, 0.4) : pick(random, 0.25, 0.4, 0.5);
    double beta =
        odd ? pick(random, 0, -0.6, 0.99, 0.999, 0.5) : topBeta * random.nextDouble(0.6, 1);
    return Credit.of(name, curve, recovery).withBeta(beta);
  }

  private static double[][] pools(SplittableRandom random, int names, int pools, boolean shorts) {
    double[][] notionals = new double[pools][names];
    double density = pick(random, 0, 0.2, 0.5, 0.9, 0.99);
    boolean even = random.nextBoolean();
    for (int p = 0; p < pools; p++) {
      for (int i = 0; i < names; i++) {
        boolean held = density == 0 ? i % pools == p : random.nextDouble() < density;
        notionals[p][i] =
            !held
                ? 0
                : (even ? 10 : random.nextInt(1, 20)) * (shorts && random.nextInt(8) == 0 ? -1 : 1);
      }
      notionals[p][p % names] = 10;
      if (p > 0 && random.nextInt(6) == 0) {
        notionals[p] = notionals[p - 1];
      }
    }
    return notionals;
  }

  Market market() {
    return market(credits);
  }

  Market market(List<Credit> inOrder) {
    Market.Builder market = Market.builder(DiscountCurve.flat(rate));
    inOrder.forEach(market::credit);
    return market.build();
  }

  Trade trade() {
    return trade(1, false);
  }

  /** Each slice of the stack, then the whole of it. */
  Trade trade(double unit, boolean reversed) {
    Trade.Builder trade = Trade.builder(schedule).legs(legs).crossSubordination(crossSubordination);
    for (int p : order(notionals.length, reversed)) {
      for (int i : order(credits.size(), reversed)) {
        trade.notional("P" + p, "N" + i, unit * notionals[p][i]);
      }
    }
    for (int c : order(childPool.length, reversed)) {
      Child child =
          Child.of(
              "P" + childPool[c],
              Strike.percent(childStrikes[c][0]),
              Strike.percent(Math.min(100, childStrikes[c][1])));
      trade.child(childShort[c] ? child.heldShort() : child);
    }
    for (int t = 1; t < stack.length; t++) {
      trade.tranche(Tranche.of(Strike.percent(stack[t - 1]), Strike.percent(stack[t])));
    }
    return trade.tranche(Tranche.of(Strike.percent(0), Strike.percent(100))).build();
  }

  private static int[] order(int count, boolean reversed) {
    return IntStream.range(0, count).map(i -> reversed ? count - 1 - i : i).toArray();
  }

  Deal deal() {
    return new Deal(trade(), market(), List.of());
  }

  @Override
  public String toString() {
    return "seed " + seed + ": " + credits.size() + " names, " + childPool.length + " children";
  }
}
