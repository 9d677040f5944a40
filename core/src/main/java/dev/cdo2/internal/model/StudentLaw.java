package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Normal;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * Student's t scaled to variance 1, to about 1e-8 in either tail. The incomplete beta function is
 * too slow to call for every name, so both directions are cubic splines in w = asinh(t), where the
 * log of the tail is nearly straight.
 */
final class StudentLaw implements Law {
  private static final int PER_UNIT = 64;
  private static final double FURTHEST_NORMAL = 15;

  private final double degrees;
  private final double scale;
  private final double atZero;
  private final Spline logTail;
  private final Spline byNormal;

  /** Values and slopes on a grid from 0; straight beyond its end. */
  private static final class Spline {
    private final double[] value;
    private final double[] slope;

    Spline(double end, DoubleUnaryOperator function, DoubleBinaryOperator derivative) {
      value =
          IntStream.rangeClosed(0, (int) (end * PER_UNIT))
              .mapToDouble(i -> function.applyAsDouble((double) i / PER_UNIT))
              .toArray();
      slope =
          IntStream.range(0, value.length)
              .mapToDouble(
                  i -> derivative.applyAsDouble((double) i / PER_UNIT, value[i]) / PER_UNIT)
              .toArray();
    }

    double at(double x) {
      int i = (int) Math.min(x * PER_UNIT, value.length - 1);
      double f = x * PER_UNIT - i;
      if (i == value.length - 1) {
        return value[i] + f * slope[i];
      }
      double rise = value[i + 1] - value[i];
      return value[i]
          + f
              * (slope[i]
                  + f
                      * (3 * rise
                          - 2 * slope[i]
                          - slope[i + 1]
                          + f * (slope[i] + slope[i + 1] - 2 * rise)));
    }
  }

  StudentLaw(double degrees) {
    this.degrees = degrees;
    scale = Math.sqrt((degrees - 2) / degrees);
    atZero = Math.exp(-LogBeta.value(degrees / 2, 0.5)) / Math.sqrt(degrees - 2);
    logTail = new Spline(3 + 250 / degrees, this::exactLogTail, this::logTailSlope);
    byNormal =
        new Spline(
            FURTHEST_NORMAL,
            this::solve,
            (x, w) ->
                -Normal.density(x) / Normal.tail(x) / logTailSlope(w, Math.log(Normal.tail(x))));
  }

  private double exactLogTail(double w) {
    double t = Math.sinh(w);
    return Math.log(0.5 * RegularizedBeta.value(degrees / (degrees + t * t), degrees / 2, 0.5));
  }

  private double logTailSlope(double w, double logOfTail) {
    double t = Math.sinh(w);
    double logDensity =
        -(degrees + 1) / 2 * Math.log1p(t * t / degrees)
            - LogBeta.value(degrees / 2, 0.5)
            - 0.5 * Math.log(degrees);
    return -Math.cosh(w) * Math.exp(logDensity - logOfTail);
  }

  /** The w whose tail is that of the normal x, by bisection. */
  private double solve(double x) {
    double target = Math.log(Normal.tail(x));
    double w = 0;
    for (double step = 32; step > 1e-15; step /= 2) {
      w += logTail.at(w + step) >= target ? step : 0;
    }
    return w;
  }

  @Override
  public double cdf(double z) {
    double t = Math.min(1e100, Math.abs(z) / scale);
    double tail = Math.exp(logTail.at(Math.log(t + Math.sqrt(t * t + 1))));
    return z < 0 ? tail : 1 - tail;
  }

  @Override
  public double density(double z) {
    return atZero * Math.pow(1 + z * z / (degrees - 2), -(degrees + 1) / 2);
  }

  @Override
  public double degrees() {
    return degrees;
  }

  @Override
  public double fromNormal(double x) {
    double growth = Math.exp(byNormal.at(Math.min(FURTHEST_NORMAL, Math.abs(x))));
    return Math.copySign(scale * 0.5 * (growth - 1 / growth), x);
  }
}
