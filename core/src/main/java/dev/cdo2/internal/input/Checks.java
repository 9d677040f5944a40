package dev.cdo2.internal.input;

import dev.cdo2.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Range checks that NaN cannot pass. A check that succeeds allocates nothing. */
public final class Checks {
  private Checks() {}

  /** Builds an error from a format string, the same in every locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static InvalidInputException invalid(String format, Object... arguments) {
    return new InvalidInputException(String.format(Locale.ROOT, format, arguments));
  }

  /** Returns the value if it lies in [low, high]. */
  public static double between(String what, double value, double low, double high, String remedy) {
    if (!(value >= low && value <= high)) {
      throw invalid(
          "%s is %s but must be from %s to %s; %s",
          what, show(value), show(low), show(high), remedy);
    }
    return value + 0.0; // Turns -0.0 into 0.0, so that equal inputs compare equal.
  }

  public static double recovery(double value) {
    return between("recovery", value, 0, 1, "write 40% as 0.4");
  }

  public static double recoveryFloor(double value) {
    return between("the recovery floor", value, 0, 1, "write 10% as 0.1");
  }

  public static double beta(double value) {
    return between("beta", value, -1, 1, "beta is the square root of the correlation");
  }

  public static double correlation(double value) {
    return between("correlation", value, 0, 1, "write 30% as 0.3");
  }

  /** Checks the sum of a mixture's weights, which may have been rounded. */
  public static void weights(double sum) {
    if (Math.abs(sum - 1) > 1.000001e-3) {
      throw invalid("the mixture's weights add up to %s; make them add up to 1", show(sum));
    }
  }

  /** Returns a position among so many things, such as tranches. */
  public static int position(String thing, int position, int count) {
    if (position < 0 || position >= count) {
      throw new IndexOutOfBoundsException(
          "there is no "
              + thing
              + " at position "
              + position
              + "; there are "
              + count
              + ", counted from 0");
    }
    return position;
  }

  /** Returns the label of a name or pool if it is not blank. */
  public static String label(String what, String text) {
    if (text.isBlank()) {
      throw invalid("a %s is blank; give every %s a label", what, what);
    }
    return text;
  }

  /** Returns a copy of a curve's times if they rise and each has a value. */
  public static double[] times(double[] times, int values, double earliest) {
    if (times.length == 0 || times.length != values) {
      throw invalid(
          "a curve has %d times and %d values; give at least one time, and one value for each",
          times.length, values);
    }
    Limits.count("points on a curve", times.length, Limits.DATES);
    for (int i = 0; i < times.length; i++) {
      between("a curve's time", times[i], earliest, 1000, "give times in years from today");
      if (i > 0 && times[i] <= times[i - 1]) {
        throw invalid(
            "time %s follows %s; list a curve's times in rising order, each once",
            show(times[i]), show(times[i - 1]));
      }
    }
    return times.clone();
  }

  /** Writes a number as a person would: 0.4, 1250, 1.0E-12. */
  public static String show(double value) {
    double size = Math.abs(value);
    if (value != 0 && !(size >= 1e-7 && size < 1e15)) {
      return Double.toString(value);
    }
    return new BigDecimal(value, new MathContext(12)).stripTrailingZeros().toPlainString();
  }
}
