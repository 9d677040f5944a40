package dev.cdo2.internal.model;

import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.payoff.PoolTerms;
import dev.cdo2.trade.Loan;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** How one name's loans run off between a trade's dates, as a list of {@link Falls}. */
final class RunOff {
  /** Prepayment bends a balance, which is taken to be straight for so many years. */
  private static final double STRAIGHT = 1 / 12.0;

  /**
   * By fall: the first date that is not before it, and how far it lies from the date before to that
   * one.
   */
  final int[] date;

  final double[] way;

  /** By date, and one more: the count of the falls up to the date before. */
  final int[] firstFall;

  /** The last date before which anything is unpaid. */
  final int lastDate;

  /** As {@link Falls#owed} and {@link Falls#atRisk}. */
  final double[] owed;

  final double[] atRisk;

  /**
   * Today and after each date: the share of the notional that repayments have not yet paid down.
   */
  final double[] unpaid;

  /**
   * @param ownLosses whether each loan counts in the loss by its own loss given default
   * @param piece the most of the balance that falls in one piece
   */
  RunOff(List<Loan> loans, boolean ownLosses, PoolTerms terms, Discounting schedule, double piece) {
    DoubleUnaryOperator balance = share(loans, _ -> 1, terms);
    boolean weighed = ownLosses && loans.size() > 1;
    Falls falls =
        new Falls(
            balance,
            weighed ? share(loans, loan -> loan.lossGivenDefault() + 1e-100, terms) : null,
            piece);
    double[] times = schedule.times;
    double[] knots = knots(loans, terms, times[times.length - 1]);
    firstFall = new int[times.length + 1];
    unpaid = new double[times.length + 1];
    unpaid[0] = 1;
    for (int d = 0, knot = 0; d < times.length; d++) {
      for (; knot < knots.length && knots[knot] < times[d] - 1e-12; knot++) {
        // One obligor's loans share many of their dates.
        if ((d == 0 || knots[knot] > times[d - 1] + 1e-12)
            && (knot == 0 || knots[knot] > knots[knot - 1])) {
          falls.reach(knots[knot]);
        }
      }
      falls.reach(times[d]);
      falls.join(firstFall[d]);
      firstFall[d + 1] = falls.count;
      unpaid[d + 1] =
          schedule.endsPeriod(d)
              ? balance.applyAsDouble(schedule.period(d).payment() + 1e-9)
              : unpaid[d];
    }
    int last = times.length - 1;
    for (; last > 0 && unpaid[last] == 0; last--) {}
    lastDate = last;
    date = new int[falls.count];
    way = new double[falls.count];
    for (int fall = 0, d = 0; fall < falls.count; fall++) {
      for (; fall >= firstFall[d + 1]; d++) {}
      double from = d == 0 ? 0 : times[d - 1];
      date[fall] = d;
      way[fall] = (falls.time[fall] - from) / (times[d] - from);
    }
    owed = Arrays.copyOf(falls.owed, falls.count + 1);
    atRisk = weighed ? Arrays.copyOf(falls.atRisk, falls.count + 1) : owed;
  }

  /** The rising times at which the balance steps or bends. */
  private static double[] knots(List<Loan> loans, PoolTerms terms, double maturity) {
    DoubleStream.Builder knots = DoubleStream.builder();
    double start = terms.replenishUntil();
    if (start > 0) {
      knots.add(start);
    }
    double last = loans.isEmpty() ? maturity : 0;
    double count = 0;
    for (Loan loan : loans) {
      double[] own = loan.times();
      for (double time : own) {
        knots.add(start + time);
      }
      count += own.length;
      last =
          Math.max(
              last,
              own.length > 0 && loan.balanceAfter(own[own.length - 1]) == 0
                  ? own[own.length - 1]
                  : maturity);
    }
    // Monthly instalments are close enough already.
    for (int k = 1;
        terms.prepaymentRate() > 0
            && count * STRAIGHT < last - 1e-6
            && k * STRAIGHT < Math.min(last, maturity);
        k++) {
      knots.add(start + k * STRAIGHT);
    }
    return knots.build().sorted().toArray();
  }

  private static DoubleUnaryOperator share(
      List<Loan> loans, ToDoubleFunction<Loan> weight, PoolTerms terms) {
    double whole =
        loans.stream().mapToDouble(loan -> weight.applyAsDouble(loan) * loan.notional()).sum();
    double decay = Math.log1p(-terms.prepaymentRate());
    return time -> {
      double age = time - terms.replenishUntil();
      double sum = 0;
      for (int i = 0; i < loans.size() && age >= 0; i++) {
        sum += weight.applyAsDouble(loans.get(i)) * loans.get(i).balanceAfter(age);
      }
      return age < 0
          ? 1
          : Math.rint(
                  (loans.isEmpty() ? 1 : sum / whole)
                      * (decay == 0 ? 1 : Math.exp(decay * age))
                      * 0x1p40)
              / 0x1p40;
    };
  }

  /** Any two that differ are ordered. */
  static int compare(RunOff a, RunOff b) {
    int order = Arrays.compare(a.way, b.way);
    order = order != 0 ? order : Arrays.compare(a.date, b.date);
    order = order != 0 ? order : Arrays.compare(a.owed, b.owed);
    order = order != 0 ? order : Arrays.compare(a.atRisk, b.atRisk);
    return order != 0 ? order : Arrays.compare(a.unpaid, b.unpaid);
  }
}
