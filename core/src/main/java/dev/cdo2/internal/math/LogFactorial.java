package dev.cdo2.internal.math;

import org.apache.commons.numbers.gamma.LogGamma;

/** ln(n!), for modules that do not see the special-function library. */
public final class LogFactorial {
  private LogFactorial() {}

  public static double of(int n) {
    return LogGamma.value(n + 1.0);
  }
}
