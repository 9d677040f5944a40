package dev.cdo2.internal.curve;

import dev.cdo2.trade.Timeline;

/** A schedule's times and discount factors, on a curve and a clock that move in place. */
public final class Discounting {
  public final Timeline timeline;

  /** By period: its end in years, and the discount factors there and at its payment. */
  public final double[] times;

  final double[] atEnd;
  public final double[] atPayment;

  /** By period: the share by which the discount factor falls, and minus the log of what is left. */
  final double[] fall;

  final double[] decay;

  /** The first period of protection. */
  public final int first;

  private double atSettlement;

  public Discounting(Timeline timeline) {
    this.timeline = timeline;
    times = timeline.times();
    first = timeline.startsForward() ? 1 : 0;
    atEnd = new double[times.length];
    atPayment = new double[times.length];
    fall = new double[times.length];
    decay = new double[times.length];
  }

  /** Reads the curve, as seen after some years have passed. */
  public void update(ZeroCurve curve, double age) {
    for (int d = 0; d < times.length; d++) {
      times[d] = timeline.periods().get(d).end() - age;
      atEnd[d] = curve.discountFactor(times[d]);
      double left = atEnd[d] / (d == 0 ? 1 : atEnd[d - 1]);
      fall[d] = 1 - left;
      decay[d] = -Math.log(left);
      atPayment[d] = curve.discountFactor(timeline.periods().get(d).payment() - age);
    }
    atSettlement = curve.discountFactor(timeline.settlement() - first * age);
  }

  public double atSettlement() {
    return atSettlement;
  }
}
