package dev.cdo2.internal.model;

import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.trade.Loan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * How one name's loans run off between a trade's dates, as a list of falls in their balance.
 *
 * <p>A repayment is one fall. A balance that falls in a straight line is cut into pieces, and each
 * piece into two equal falls at the nodes of Gauss's rule. So the mean loss is exact while the
 * chance of default, given the factor, is a cubic in time over a piece.
 */
final class RunOff {
  private static final double GAUSS = 0.5 / Math.sqrt(3);

  /**
   * A piece has just one fall if it is this share of the largest, and this short beside the time
   * before it.
   */
  private static final double SLIGHT = 0.4;

  /**
   * By fall: the first date that is not before it, and how far it lies from the date before to that
   * one.
   */
  final int[] date;

  final double[] way;

  /**
   * Before each fall, and after the last: the share of the notional that is owed, and the share of
   * today's loss that a default would cost.
   */
  final double[] owed;

  final double[] atRisk;

  /**
   * Today and after each date: the share of the notional that repayments have not yet paid down.
   */
  final double[] unpaid;

  /**
   * @param weight of a loan in the loss, per unit of its balance
   * @param piece the most of the balance that falls in one piece
   */
  RunOff(List<Loan> loans, ToDoubleFunction<Loan> weight, Discounting schedule, double piece) {
    DoubleUnaryOperator balance = share(loans, _ -> 1);
    DoubleUnaryOperator exposure = loans.size() > 1 ? share(loans, weight) : balance;
    double[] times = schedule.times;
    List<Fall> falls = falls(loans, balance, times, piece);
    date =
        falls.stream()
            .mapToInt(fall -> Arrays.binarySearch(times, fall.time))
            .map(at -> at < 0 ? -at - 1 : at)
            .toArray();
    way = new double[date.length];
    Arrays.setAll(
        way,
        j -> {
          double from = date[j] == 0 ? 0 : times[date[j] - 1];
          return (falls.get(j).time - from) / (times[date[j]] - from);
        });
    owed = levels(falls, balance);
    atRisk = loans.size() > 1 ? levels(falls, exposure) : owed;
    unpaid = new double[times.length + 1];
    unpaid[0] = 1;
    for (int d = 0; d < times.length; d++) {
      unpaid[d + 1] =
          schedule.endsPeriod(d)
              ? balance.applyAsDouble(schedule.period(d).payment() + 1e-9)
              : unpaid[d];
    }
  }

  /** At some time the balance falls to what it truly is at another. */
  private record Fall(double time, double to) {}

  private static DoubleUnaryOperator share(List<Loan> loans, ToDoubleFunction<Loan> weight) {
    double whole =
        loans.stream().mapToDouble(loan -> weight.applyAsDouble(loan) * loan.notional()).sum();
    return time -> {
      double sum = 0;
      for (Loan loan : loans) {
        sum += weight.applyAsDouble(loan) * loan.balanceAfter(time);
      }
      return loans.isEmpty() ? 1 : Math.rint(sum / whole * 0x1p40) / 0x1p40;
    };
  }

  private static List<Fall> falls(
      List<Loan> loans, DoubleUnaryOperator balance, double[] times, double piece) {
    double[] knots =
        DoubleStream.concat(
                Arrays.stream(times),
                loans.stream().flatMapToDouble(loan -> Arrays.stream(loan.times())))
            .filter(time -> time <= times[times.length - 1])
            .sorted()
            .toArray();
    List<Fall> falls = new ArrayList<>();
    double from = 0;
    double level = 1;
    for (double to : knots) {
      double before = Math.min(level, balance.applyAsDouble(Math.nextDown(to)));
      int pieces = (int) Math.ceil((level - before) / piece - 1e-9);
      double length = (to - from) / pieces;
      boolean slight = level - before <= SLIGHT * piece && length <= SLIGHT * from;
      for (int k = 0; k < pieces; k++) {
        double middle = from + (k + 0.5) * length;
        if (!slight) {
          falls.add(new Fall(middle - GAUSS * length, middle));
        }
        falls.add(
            new Fall(
                middle + (slight ? 0 : GAUSS * length),
                k == pieces - 1 ? Math.nextDown(to) : middle + length / 2));
      }
      level = balance.applyAsDouble(to);
      if (level < before - 1e-11) {
        falls.add(new Fall(to, to));
      }
      from = to;
    }
    return falls;
  }

  private static double[] levels(List<Fall> falls, DoubleUnaryOperator share) {
    return DoubleStream.concat(
            DoubleStream.of(1), falls.stream().mapToDouble(fall -> share.applyAsDouble(fall.to)))
        .toArray();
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
