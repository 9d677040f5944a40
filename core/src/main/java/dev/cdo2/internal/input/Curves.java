package dev.cdo2.internal.input;

/** The checks that a curve passes both when it is built and when it is updated in place. */
public final class Curves {
  public static final double MOST_SPREAD_BP = 1e6;

  private Curves() {}

  public static double hazard(double rate) {
    return Checks.between("hazard", rate, 0, 1000, "give defaults a year: 100 bp is 0.01");
  }

  public static double spread(double bp) {
    return Checks.between("a spread", bp, 0, MOST_SPREAD_BP, "give basis points: 1% is 100");
  }

  public static double upfront(double percent) {
    return Checks.between("an upfront", percent, -100, 100, "give percent of the notional");
  }

  /** Checks cumulative default probabilities: each in [0, 1], none below the one before. */
  public static void defaultProbabilities(double[] times, double[] probabilities) {
    for (int i = 0; i < times.length; i++) {
      Checks.between("a default probability", probabilities[i], 0, 1, "write 2% as 0.02");
      if (i > 0 && probabilities[i] < probabilities[i - 1]) {
        throw Checks.invalid(
            "the default probability falls from %s at %sy to %s at %sy; give cumulative probabilities, which never fall",
            Checks.show(probabilities[i - 1]),
            Checks.show(times[i - 1]),
            Checks.show(probabilities[i]),
            Checks.show(times[i]));
      }
    }
  }

  public static void zeroRates(double[] rates) {
    for (double rate : rates) {
      Checks.between("a zero rate", rate, -1, 1, "write 4% as 0.04");
    }
  }

  /** Checks that an update has as many values as the curve that it replaces. */
  public static void sameLength(double[] update, int expected) {
    if (update.length != expected) {
      throw Checks.invalid(
          "the update has %d values but the curve has %d; give one for each point",
          update.length, expected);
    }
  }

  /** An index's price, in percent of par. */
  public static double price(double price) {
    return Checks.between("a price", price, 2, 200, "give it in percent of par, such as 106.5");
  }

  /** Checks that an update has as many values as there are things, such as levels, to replace. */
  public static void sameCount(String things, double[] update, int expected) {
    if (update.length != expected) {
      throw Checks.invalid(
          "the update has %d values for %d %s; give one for each", update.length, expected, things);
    }
  }
}
