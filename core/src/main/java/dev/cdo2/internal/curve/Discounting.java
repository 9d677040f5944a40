package dev.cdo2.internal.curve;

import dev.cdo2.trade.Timeline;
import java.util.Arrays;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The dates on which a trade's losses are worked out, and their discount factors, on a curve and a
 * clock that move in place. Each premium period ends on one of them, and may hold more.
 */
public final class Discounting {
  /** A further date is not worth its work if it is this near to another. */
  private static final double NEAR = 4.5 * TradeDates.DAY;

  public final TradeDates dates;
  public final Timeline timeline;

  /** By date: its time in years, and the discount factors there and at its period's payment. */
  public final double[] times;

  final double[] atEnd;
  public final double[] atPayment;

  /**
   * By date, since the one before: the share by which the discount factor falls, and minus the log
   * of what is left.
   */
  final double[] fall;

  final double[] decay;

  /**
   * By date: its period, and the years of that period's premium that have accrued by the date
   * before and by this one.
   */
  private final int[] period;

  final double[] accruedBefore;
  final double[] accruedAfter;

  /** The first date on which there has been protection. */
  public final int first;

  private final double[] unaged;
  private double atSettlement;
  private double atUpfront;

  /** On the periods' ends, and on those of some further times that lie within them. */
  public Discounting(TradeDates dates, double... further) {
    this.dates = dates;
    timeline = dates.timeline();
    double[] ends = timeline.times();
    TreeSet<Double> all =
        Arrays.stream(ends).boxed().collect(Collectors.toCollection(TreeSet::new));
    for (double time : further) {
      if (time > NEAR
          && time < dates.maturity()
          && all.subSet(time - NEAR, time + NEAR).isEmpty()) {
        all.add(time);
      }
    }
    unaged = all.stream().mapToDouble(time -> time).toArray();
    times = unaged.clone();
    period = new int[times.length];
    accruedBefore = new double[times.length];
    accruedAfter = new double[times.length];
    int firstPeriod = timeline.startsForward() ? 1 : 0;
    for (int d = 0, p = 0; d < times.length; p += times[d++] == ends[p] ? 1 : 0) {
      double from = p == 0 ? 0 : ends[p - 1];
      double opening = p == firstPeriod ? timeline.accrued() : 0;
      double whole = timeline.periods().get(p).accrual();
      period[d] = p;
      accruedBefore[d] = d > 0 && period[d - 1] == p ? accruedAfter[d - 1] : opening;
      accruedAfter[d] =
          times[d] == ends[p]
              ? whole
              : opening + (whole - opening) * (times[d] - from) / (ends[p] - from);
    }
    first = (int) Arrays.stream(period).filter(p -> p < firstPeriod).count();
    atEnd = new double[times.length];
    atPayment = new double[times.length];
    fall = new double[times.length];
    decay = new double[times.length];
  }

  /** Reads the curve, as seen after some years have passed. */
  public void update(ZeroCurve curve, double age) {
    for (int d = 0; d < times.length; d++) {
      times[d] = unaged[d] - age;
      atEnd[d] = curve.discountFactor(times[d]);
      double left = atEnd[d] / (d == 0 ? 1 : atEnd[d - 1]);
      fall[d] = 1 - left;
      decay[d] = -Math.log(left);
      atPayment[d] = curve.discountFactor(period(d).payment() - age);
    }
    atSettlement = curve.discountFactor(dates.settlement().after(age));
    atUpfront =
        dates.upfront().isEmpty() ? 0 : curve.discountFactor(dates.upfront().get().after(age));
  }

  public Timeline.Entry period(int date) {
    return timeline.periods().get(period[date]);
  }

  public boolean endsPeriod(int date) {
    return date == times.length - 1 || period[date + 1] != period[date];
  }

  /** The years of premium that are paid on a date. */
  public double premium(int date) {
    return endsPeriod(date) ? accruedAfter[date] : 0;
  }

  /**
   * The years of premium that had accrued before protection started, if a date's period is the
   * first.
   */
  public double accruedAtStart(int date) {
    return period[date] == period[first] ? timeline.accrued() : 0;
  }

  /** The years of premium that have accrued halfway from the date before to one. */
  public double accruedMidway(int date) {
    return (accruedBefore[date] + accruedAfter[date]) / 2;
  }

  public double atSettlement() {
    return atSettlement;
  }

  /** For an agreed upfront; 0 once that has been paid. */
  public double atUpfront() {
    return atUpfront;
  }
}
