package dev.cdo2.sweep;

import dev.cdo2.trade.LegConvention;
import java.util.function.DoubleUnaryOperator;

/**
 * One tranche's cash flows on one path, each paid on its date and discounted. Amounts are of its
 * whole width.
 */
final class Account {
  double protection;

  /** Of a premium of 100% a year, less the accrued premium that is refunded. */
  double annuity;

  /** The integral over time of what is outstanding. */
  double life;

  /** What is outstanding today. */
  double today;

  /**
   * By period, over all the paths: the notional that defaults ended. The first is the wait for a
   * forward start.
   */
  final double[] ended;

  private final MixedDeal deal;
  private final Slice slice;

  /** Which default a basket pays; otherwise 0. */
  private final int nth;

  private double paid;
  private double outstanding;
  private double since;

  /** Under pro-rata paydown, when the period began and as last read. */
  private Stack opening = new Stack(0, 0, 0, 0, 0);

  private Stack now = opening;

  /**
   * The tranche's two ends, as amounts of what is outstanding; its loss; and the pool's loss and
   * principal.
   */
  private record Stack(double bottom, double top, double paid, double lost, double principal) {}

  Account(MixedDeal deal, Slice slice, int nth) {
    this.deal = deal;
    this.slice = slice;
    this.nth = nth;
    ended = new double[deal.terms.calendar.periods().size() + 1];
  }

  /** A basket's premium accrues on its names' mean notional. */
  double width() {
    return nth > 0 ? slice.base() / deal.names.size() : slice.width();
  }

  void open(Pools pools) {
    protection = 0;
    annuity = 0;
    since = 0;
    life = 0;
    opening = new Stack(slice.attach(), slice.detach(), 0, 0, 0);
    endPeriod(pools, 0);
    today = outstanding;
  }

  void endPeriod(Pools pools, double time) {
    read(pools, time);
    opening = now;
  }

  private Stack proRata(double lost, double principal) {
    double loss = lost - opening.lost;
    double back = principal - opening.principal;
    double balance = slice.base() - lost - opening.principal;
    DoubleUnaryOperator end =
        amount -> {
          double left = Math.max(0, amount - loss);
          return Math.max(
              0,
              lost > deal.terms.trigger * slice.base() || balance <= 0
                  ? Math.min(left, balance - back)
                  : left * (1 - back / balance));
        };
    return new Stack(
        end.applyAsDouble(opening.bottom),
        end.applyAsDouble(opening.top),
        opening.paid + Math.max(0, Math.min(loss, opening.top) - opening.bottom),
        lost,
        principal);
  }

  /** Takes the tranche's loss and notional from the pools as they stand. Nothing is paid. */
  void read(Pools pools, double time) {
    life += outstanding * (time - since);
    since = time;
    if (nth > 0) {
      int name = pools.defaults.size() < nth ? -1 : pools.defaults.get(nth - 1);
      boolean triggered = name >= 0 && pools.times[name] <= time;
      paid = triggered ? deal.terms.notionals[0][name] * pools.lossGivenDefault(name, time) : 0;
      outstanding = triggered ? 0 : width();
    } else if (deal.features.terms() == Features.Terms.PRO_RATA) {
      now = proRata(pools.lost[0], pools.principal[0]);
      paid = now.paid;
      outstanding = now.top - now.bottom;
    } else {
      paid =
          slice.cut(
              slice.reached(pools.lost) - deal.terms.crossSubordination * slice.unused(pools.lost));
      outstanding =
          slice.width() - paid - (deal.features.writesDown() ? slice.paidDown(pools.principal) : 0);
    }
  }

  /** The same before a forward start, when losses use the tranche up and are not paid. */
  void wait(Pools pools, double time) {
    double before = outstanding;
    read(pools, time);
    ended[0] += before - outstanding;
  }

  /** The seller refunds the premium that had accrued before protection starts. */
  void start() {
    Calendar dates = deal.terms.calendar;
    annuity -=
        dates.periods().getFirst().accrued()
            * outstanding
            * deal.discount.applyAsDouble(dates.settlement());
  }

  /** Pays any new loss, and the premium that has accrued on the notional which ends with it. */
  void settle(Pools pools, double time, int position) {
    double paidBefore = paid;
    double before = outstanding;
    read(pools, time);
    if (paid != paidBefore || outstanding != before) {
      Calendar.Period period = deal.terms.calendar.periods().get(position);
      boolean atOnce = deal.features.legs() == LegConvention.CONTINUOUS;
      boolean standard = deal.features.isSwap() && deal.features.dates() != Features.Dates.YEARS;
      double discount = deal.discount.applyAsDouble(atOnce ? time : period.payment());
      protection += (paid - paidBefore) * discount;
      annuity +=
          (before - outstanding)
              * discount
              * (atOnce
                  ? period.accruedAt(time) + (standard ? Quotes.HALF_A_DAY : 0)
                  : period.accrued());
      ended[position + 1] += before - outstanding;
    }
  }

  /** Pays a period's premium, given its years and its discount factor together. */
  void payPremium(double perUnit) {
    annuity += perUnit * outstanding;
  }
}
