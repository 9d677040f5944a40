package dev.cdo2.sweep;

import dev.cdo2.trade.Side;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Values a deal by simulating its names' default times and paying every flow on its date, from the
 * contract's terms. It shares no code with the pricer.
 */
public final class Ledger {
  /** What it gives for each tranche, in the units of a result. */
  public enum Figure {
    PROTECTION,
    ANNUITY,
    VALUE,
    UPFRONT,
    LIFE
  }

  /** A mean over the paths. */
  public record Mean(double value, double standardError) {}

  private final MixedDeal deal;
  private final int paths;

  /**
   * How often stochastic recovery is marked again. The error of that falls with the standard error.
   */
  private final double marksAYear;

  /** By tranche: the accounts whose flows it has, with their signs. */
  private final List<Map<Account, Integer>> parts = new ArrayList<>();

  private final List<Map<Figure, double[]>> sums = new ArrayList<>();
  private final Map<Pools, List<Account>> accounts = new LinkedHashMap<>();

  /** The deal must {@linkplain MixedDeal#hasLedger have one}. */
  public Ledger(MixedDeal deal, int paths, long seed) {
    this.deal = deal;
    this.paths = paths;
    marksAYear = Math.max(8, 0.08 * Math.sqrt(paths));
    openAccounts();
    SplittableRandom seeds = new SplittableRandom(seed);
    for (int path = 0; path < paths; path++) {
      long shared = seeds.nextLong();
      accounts.forEach((pools, each) -> run(pools, each, new SplittableRandom(shared)));
      IntStream.range(0, parts.size()).forEach(this::tally);
    }
  }

  /**
   * Under a skew a tranche is the difference of two from 0, each at its own correlation, on the
   * same draws.
   */
  private void openAccounts() {
    RandomTrade terms = deal.terms;
    Pools shared = new Pools(deal, deal.copula);
    List<Account> all = new ArrayList<>();
    for (int t = 0; t < terms.tranches(); t++) {
      boolean base = deal.isOnASlope();
      Account account =
          new Account(
              deal,
              terms.slice(base ? 0 : terms.strikes[t], terms.strikes[t + 1]),
              deal.features.payoff() == Features.Payoff.BASKET ? t + 1 : 0);
      accounts
          .computeIfAbsent(
              base ? new Pools(deal, Copula.flat(deal.baseCorrelations[t])) : shared,
              _ -> new ArrayList<>())
          .add(account);
      Map<Account, Integer> signs = new LinkedHashMap<>(Map.of(account, 1));
      if (base && t > 0) {
        signs.put(all.getLast(), -1);
      }
      parts.add(signs);
      sums.add(new EnumMap<>(Figure.class));
      all.add(account);
    }
  }

  private void run(Pools pools, List<Account> each, SplittableRandom random) {
    Calendar dates = deal.terms.calendar;
    pools.draw(random);
    pools.moveTo(0, 0);
    each.forEach(account -> account.open(pools));
    if (dates.start() > 0) {
      pass(pools, 0, dates.start(), 0, time -> each.forEach(account -> account.wait(pools, time)));
      pools.moveTo(dates.start(), dates.start());
      each.forEach(account -> account.endPeriod(pools, dates.start()));
    }
    each.forEach(Account::start);
    for (int p = 0; p < dates.periods().size(); p++) {
      int position = p;
      Calendar.Period period = dates.periods().get(p);
      // Stochastic recovery marks past defaults again as time passes, not only at the next one.
      int parts =
          deal.features.isStochastic()
              ? (int) Math.ceil(marksAYear * (period.to() - period.from()))
              : 1;
      for (int part = 0; part < parts; part++) {
        pass(
            pools,
            period.at((double) part / parts),
            period.at((part + 1.0) / parts),
            p == 0 ? dates.start() : dates.periods().get(p - 1).payment(),
            time -> each.forEach(account -> account.settle(pools, time, position)));
      }
      double premium = period.accrual() * deal.discount.applyAsDouble(period.payment());
      each.forEach(account -> account.payPremium(premium));
      // Repayments pay the tranches down after the date's premium.
      if (deal.features.isOnLoans()) {
        pools.moveTo(period.to(), period.payment());
        each.forEach(account -> account.endPeriod(pools, period.to()));
      }
    }
  }

  /** Stops at each default between two times, and at the second. */
  private static void pass(
      Pools pools, double from, double to, double repaidTo, DoubleConsumer stop) {
    for (int name : pools.defaults) {
      if (pools.times[name] > from && pools.times[name] < to) {
        pools.moveTo(pools.times[name], repaidTo);
        stop.accept(pools.times[name]);
      }
    }
    pools.moveTo(to, repaidTo);
    stop.accept(to);
  }

  /** For the notional that is held. */
  private double of(int tranche, ToDoubleFunction<Account> flow) {
    double sum = 0;
    double width = 0;
    for (Map.Entry<Account, Integer> part : parts.get(tranche).entrySet()) {
      sum += part.getValue() * flow.applyAsDouble(part.getKey());
      width += part.getValue() * part.getKey().width();
    }
    return sum * deal.terms.held / width;
  }

  private void tally(int tranche) {
    RandomTrade terms = deal.terms;
    double protection = of(tranche, account -> account.protection);
    double annuity = of(tranche, account -> account.annuity);
    double clean = protection - 1e-4 * terms.couponBp * annuity;
    double due =
        terms.calendar.upfront() < 0
            ? 0
            : terms.upfrontPercent
                / 100
                * terms.held
                * deal.discount.applyAsDouble(terms.calendar.upfront());
    double perUnit = outstanding(tranche) == 0 ? 0 : 1 / outstanding(tranche);
    add(tranche, Figure.PROTECTION, protection);
    add(tranche, Figure.ANNUITY, annuity);
    add(tranche, Figure.VALUE, terms.side == Side.BUY ? clean - due : due - clean);
    add(
        tranche,
        Figure.UPFRONT,
        100 * perUnit * clean / deal.discount.applyAsDouble(terms.calendar.settlement()));
    add(tranche, Figure.LIFE, perUnit * of(tranche, account -> account.life));
  }

  private void add(int tranche, Figure figure, double value) {
    double[] moments = sums.get(tranche).computeIfAbsent(figure, _ -> new double[2]);
    moments[0] += value / paths;
    moments[1] += value * value / paths;
  }

  public Mean mean(int tranche, Figure figure) {
    double[] moments = Objects.requireNonNull(sums.get(tranche).get(figure));
    return new Mean(
        moments[0], Math.sqrt(Math.max(0, moments[1] - moments[0] * moments[0]) / paths));
  }

  /** What is left today of the notional that is held. */
  public double outstanding(int tranche) {
    double left = of(tranche, account -> account.today);
    return left > 1e-9 * deal.terms.held ? left : 0;
  }

  /**
   * The most, over the periods, of the notional that defaults are expected to end in one, times its
   * length. The pricer takes them to come at one rate there, and errs by a small share of this.
   */
  double lumpiness(int tranche) {
    Calendar dates = deal.terms.calendar;
    return IntStream.rangeClosed(0, dates.periods().size())
        .mapToDouble(
            p ->
                Math.abs(of(tranche, account -> account.ended[p]))
                    / paths
                    * (p == 0
                        ? dates.start()
                        : dates.periods().get(p - 1).to() - dates.periods().get(p - 1).from()))
        .max()
        .orElseThrow();
  }
}
