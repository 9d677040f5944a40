package dev.cdo2.simd;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Krekel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A seeded deal whose names have Krekel's recovery or are loans, with its answer by enumeration.
 */
final class StepDeal {
  static final int DATES = 4;

  final boolean ofLoans;
  final boolean squared;
  final Trade trade;
  final Market market;
  private final int names;
  private final double correlation;
  private final double[] hazards;
  private final double[] recoveries;
  private final double[][] notionals;

  /**
   * By name: when half of its loan is repaid, and when the rest is. They are the same for a bullet.
   */
  private final double[][] due;

  private final double[] strikes;
  private final double[] levels;
  private final double[] chances;
  private final double[] gross;

  StepDeal(long seed, int names, boolean squared) {
    SplittableRandom random = new SplittableRandom(seed);
    this.names = names;
    this.squared = squared;
    ofLoans = random.nextBoolean();
    correlation = random.nextInt(5) == 0 ? random.nextDouble(0.8, 0.97) : random.nextDouble(0, 0.6);
    hazards = random.doubles(names).map(u -> u < 0.05 ? 1.5 : u < 0.1 ? 0 : 0.08 * u * u).toArray();
    boolean round = random.nextBoolean();
    recoveries =
        random.doubles(names).map(u -> round ? (u < 0.8 ? 0.4 : 0.25) : 0.75 * u).toArray();
    boolean standard = random.nextBoolean();
    levels = standard ? new double[] {0.1, 0.4, 0.7} : new double[] {0, 0.2, 0.5, 0.9};
    chances = standard ? new double[] {0.35, 0.3, 0.35} : new double[] {0.2, 0.3, 0.4, 0.1};
    Market.Builder quotes =
        Market.builder(DiscountCurve.flat(0)).correlation(new Correlation.Flat(correlation));
    Trade.Builder terms =
        Trade.builder(Schedule.ofYears(DATES, 1))
            .legs(LegConvention.PERIOD_END)
            .recoveryWritesDown(!squared);
    notionals = new double[squared ? 3 : 1][names];
    due = new double[names][];
    for (int name = 0; name < names; name++) {
      quotes.credit(Credit.of("N" + name, CreditCurve.ofHazard(hazards[name]), recoveries[name]));
      for (int pool = 0; pool < notionals.length; pool++) {
        if (pool == name % notionals.length || random.nextBoolean()) {
          notionals[pool][name] = round ? 10 : random.nextDouble(2, 30);
          terms.notional("P" + pool, "N" + name, notionals[pool][name]);
        }
      }
      double years = ofLoans ? random.nextDouble(0.6, 6) : 100;
      years += Math.abs(years - Math.rint(years)) < 0.05 ? 0.1 : 0;
      due[name] = new double[] {ofLoans && random.nextBoolean() ? years / 2.1 : years, years};
      if (ofLoans) {
        terms.loans(
            "N" + name,
            List.of(
                due[name][0] < years
                    ? Loan.ofBalances(1, due[name], new double[] {0.5, 0})
                    : Loan.bullet(1, years)));
      }
    }
    gross = Arrays.stream(notionals).mapToDouble(pool -> Arrays.stream(pool).sum()).toArray();
    for (int pool = 0; squared && pool < gross.length; pool++) {
      terms.child(Child.of("P" + pool, Strike.percent(3), Strike.percent(23)));
    }
    strikes = new double[] {0, random.nextDouble(2, 8), random.nextDouble(10, 30), 100};
    IntStream.range(0, 3)
        .forEach(
            t ->
                terms.tranche(
                    Tranche.of(Strike.percent(strikes[t]), Strike.percent(strikes[t + 1]))));
    trade = terms.build();
    market = (ofLoans ? quotes : quotes.stochasticRecovery(Krekel.of(levels, chances))).build();
  }

  /**
   * Below each chance of default in turn, a name loses one share of its notional, and another is
   * paid down before the date's premium.
   */
  private List<double[]> steps(int name, int date) {
    List<double[]> steps = new ArrayList<>();
    double recovery = recoveries[name];
    double all = -Math.expm1(-hazards[name] * date);
    double mean = IntStream.range(0, levels.length).mapToDouble(k -> levels[k] * chances[k]).sum();
    double stretch = (recovery - levels[0]) / (mean - levels[0]);
    if (ofLoans) {
      for (double end :
          Arrays.stream(due[name]).map(time -> Math.min(time, date)).distinct().toArray()) {
        double balance = owed(name, Math.nextDown(end));
        double lost = balance * (1 - recovery);
        steps.add(
            new double[] {
              -Math.expm1(-hazards[name] * end),
              lost,
              1 - Math.max(balance, owed(name, date - 1)) + balance - lost
            });
      }
    } else if (stretch < 0 || levels[0] + stretch * (levels[levels.length - 1] - levels[0]) > 1) {
      steps.add(new double[] {all, 1 - recovery, recovery});
    } else {
      double share = 0;
      for (int k = 0; k < levels.length; k++) {
        share += chances[k];
        double level = levels[0] + stretch * (levels[k] - levels[0]);
        steps.add(new double[] {all * Math.min(1, share), 1 - level, level});
      }
    }
    steps.add(new double[] {1, 0, 1 - owed(name, date - 1)});
    return steps;
  }

  private double owed(int name, double time) {
    return time >= due[name][1] ? 0 : time >= due[name][0] ? 0.5 : 1;
  }

  /**
   * By tranche at a date from 1: the expected loss, the notional that is left, and the chance of
   * any loss.
   */
  double[][] enumerate(int date) {
    double[] factor = IntStream.rangeClosed(-130, 130).mapToDouble(k -> 0.05 * k).toArray();
    double[][] sums = new double[3][3];
    List<List<double[]>> steps =
        IntStream.range(0, names).mapToObj(name -> steps(name, date)).toList();
    double[][][] below =
        steps.stream()
            .map(
                each ->
                    each.stream()
                        .map(
                            step ->
                                Arrays.stream(factor)
                                    .map(
                                        y ->
                                            step[0] <= 0 || step[0] >= 1
                                                ? step[0]
                                                : Normal.cdf(
                                                    (Normal.quantile(step[0])
                                                            - Math.sqrt(correlation) * y)
                                                        / Math.sqrt(1 - correlation)))
                                    .toArray())
                        .toArray(double[][]::new))
            .toArray(double[][][]::new);
    visit(
        0,
        steps,
        below,
        Arrays.stream(factor).map(y -> 0.05 * Normal.density(y)).toArray(),
        new double[gross.length],
        0,
        sums);
    return sums;
  }

  private void visit(
      int name,
      List<List<double[]>> steps,
      double[][][] below,
      double[] weights,
      double[] lost,
      double paid,
      double[][] sums) {
    if (name == names) {
      double chance = Arrays.stream(weights).sum();
      double base = Arrays.stream(gross).sum() * (squared ? 0.2 : 1);
      double loss =
          squared
              ? IntStream.range(0, gross.length)
                  .mapToDouble(j -> Math.clamp(lost[j] - 0.03 * gross[j], 0, 0.2 * gross[j]))
                  .sum()
              : lost[0];
      for (int t = 0; t < 3; t++) {
        double attach = strikes[t] / 100 * base;
        double detach = strikes[t + 1] / 100 * base;
        sums[t][0] += chance * Math.clamp(loss - attach, 0, detach - attach);
        sums[t][1] +=
            chance
                * Math.max(
                    0, Math.min(detach, squared ? base : base - paid) - Math.max(attach, loss));
        sums[t][2] += loss > attach ? chance : 0;
      }
      return;
    }
    for (int s = 0; s < steps.get(name).size(); s++) {
      double[] step = steps.get(name).get(s);
      double[] next = new double[weights.length];
      for (int k = 0; k < next.length; k++) {
        next[k] = weights[k] * (below[name][s][k] - (s == 0 ? 0 : below[name][s - 1][k]));
      }
      visit(
          name + 1,
          steps,
          below,
          next,
          IntStream.range(0, lost.length)
              .mapToDouble(j -> lost[j] + notionals[j][name] * step[1])
              .toArray(),
          paid + notionals[0][name] * step[2],
          sums);
    }
  }

  Pricer.Builder pricer(Engine engine, Backend backend) {
    return Pricer.builder(trade, market).engine(engine).backend(backend);
  }

  @Override
  public String toString() {
    return "%d names, %s, correlation %.2f"
        .formatted(names, ofLoans ? "loans" : "Krekel", correlation);
  }
}
