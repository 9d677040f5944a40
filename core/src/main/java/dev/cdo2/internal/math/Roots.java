package dev.cdo2.internal.math;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;

/** Finds where a function crosses zero, off the hot path. */
public final class Roots {
  private Roots() {}

  /**
   * The Illinois method between two points at which the function has opposite signs; empty if it
   * has not.
   */
  public static OptionalDouble between(
      DoubleUnaryOperator function, double low, double high, double tolerance) {
    double a = low;
    double b = high;
    double atA = function.applyAsDouble(a);
    double atB = function.applyAsDouble(b);
    if (!(atA * atB <= 0)) {
      return OptionalDouble.empty();
    }
    for (int step = 0; step < 200 && atB != 0 && Math.abs(b - a) > tolerance; step++) {
      double x = b - atB * (b - a) / (atB - atA);
      double atX = function.applyAsDouble(x);
      a = atX * atB < 0 ? b : a;
      atA = atX * atB < 0 ? atB : atA / 2;
      b = x;
      atB = atX;
    }
    return OptionalDouble.of(b);
  }
}
