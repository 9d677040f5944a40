package dev.cdo2.sweep;

import dev.cdo2.sweep.Features.Recovery;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What a deal's pools have lost, and had back, as time passes on one path of default times. */
final class Pools {
  /** Krekel's standard recoveries, and the shares of the defaults at which each ends. */
  private static final double[] LEVELS = {0.1, 0.4, 0.7};

  private static final double[] SHARES = {0.35, 0.65, 1};

  /** By pool, at the time that it was last {@linkplain #moveTo moved to}. */
  final double[] lost;

  final double[] principal;

  /** The names that default by maturity, in their order; those that already have come first. */
  final List<Integer> defaults = new ArrayList<>();

  /** By name. */
  final double[] times;

  private final MixedDeal deal;
  private final Copula copula;
  private final double[] ranks;
  private final double[] byMaturity;

  /** By a payment's time and then by pool: what has been repaid if no name defaults. */
  private final Map<Double, double[]> scheduled = new HashMap<>();

  Pools(MixedDeal deal, Copula copula) {
    this.deal = deal;
    this.copula = copula;
    lost = new double[deal.terms.notionals.length];
    principal = new double[lost.length];
    byMaturity =
        deal.names.stream()
            .mapToDouble(name -> 1 - name.hazards().survival(deal.terms.calendar.maturity()))
            .toArray();
    times = new double[byMaturity.length];
    ranks = new double[byMaturity.length];
  }

  void draw(SplittableRandom random) {
    copula.drawFactors(random);
    defaults.clear();
    for (int name = 0; name < times.length; name++) {
      ranks[name] = copula.drawRank(name, random);
      Name terms = deal.names.get(name);
      if (terms.defaulted() || ranks[name] < byMaturity[name]) {
        times[name] = terms.defaulted() ? 0 : terms.hazards().timeOf(ranks[name]);
        defaults.add(name);
      }
    }
    defaults.sort(Comparator.comparingDouble(name -> times[name]));
  }

  /** Takes in the defaults up to a time, and the repayments up to another. */
  void moveTo(double time, double repaidTo) {
    Arrays.fill(lost, 0);
    System.arraycopy(
        scheduled.computeIfAbsent(repaidTo, this::repaid), 0, principal, 0, lost.length);
    for (int i = 0; i < defaults.size() && times[defaults.get(i)] <= time; i++) {
      int name = defaults.get(i);
      // A contract's recovery is that of every loan.
      double loss =
          lossGivenDefault(name, time)
              * owed(name, times[name], deal.terms.recovery.isPresent() ? _ -> 1 : Debt::severity);
      // A loan's instalments stop at its default, and the rest is lost or recovered then.
      double back =
          owed(name, times[name], _ -> 1)
              - loss
              + owed(name, repaidTo, _ -> 1)
              - owed(name, Math.min(times[name], repaidTo), _ -> 1);
      for (int pool = 0; pool < lost.length; pool++) {
        lost[pool] += deal.terms.notionals[pool][name] * loss;
        principal[pool] += deal.terms.notionals[pool][name] * back;
      }
    }
  }

  private double[] repaid(double time) {
    return Arrays.stream(deal.terms.notionals)
        .mapToDouble(
            pool ->
                IntStream.range(0, pool.length)
                    .mapToDouble(name -> pool[name] * (1 - owed(name, time, _ -> 1)))
                    .sum())
        .toArray();
  }

  private double owed(int name, double time, ToDoubleFunction<Debt> weight) {
    List<Debt> debts = deal.terms.debts.get(name);
    double age = Math.max(0, time - deal.terms.replenishUntil);
    double sum = debts.isEmpty() ? 1 : 0;
    for (Debt debt : debts) {
      sum += debt.balance(age) * weight.applyAsDouble(debt);
    }
    return sum * Math.pow(1 - deal.terms.prepaymentRate, age);
  }

  /** Both models of stochastic recovery mark a default's loss again as time passes. */
  double lossGivenDefault(int name, double time) {
    Name terms = deal.names.get(name);
    double recovery = deal.terms.recovery.orElse(terms.recovery());
    if (terms.defaulted() || !deal.features.isStochastic() || deal.features.isSwap()) {
      return 1 - recovery;
    }
    double probability = 1 - terms.hazards().survival(time);
    if (deal.features.recovery() == Recovery.KREKEL) {
      int level =
          ranks[name] < SHARES[0] * probability ? 0 : ranks[name] < SHARES[1] * probability ? 1 : 2;
      return 1
          - LEVELS[0]
          - (LEVELS[level] - LEVELS[0]) * (recovery - LEVELS[0]) / (LEVELS[1] - LEVELS[0]);
    }
    double floor = deal.recoveryFloor;
    return recovery <= floor
        ? 1 - recovery
        : (1 - floor)
            * copula.given(name, probability * (1 - recovery) / (1 - floor))
            / (copula.given(name, probability) + 1e-300);
  }
}
