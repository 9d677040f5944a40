package dev.cdo2.io.table;

/**
 * What a column of numbers measures, with the sizes that such a column has. Sizes are fractions,
 * without their signs. A column's size is its median, so a few distressed names decide nothing.
 */
public enum Quantity {
  SPREAD("spread", Unit.BP, 5e-4, 12e-4, 0.5, 3, 100),
  TRANCHE_SPREAD("spread", Unit.BP, 0.5e-4, 8e-4, 1, 3, 100),
  COUPON("coupon", Unit.BP, 10.5e-4, 20e-4, 0.2, 0.5, 100),
  UPFRONT("upfront", Unit.PERCENT, 1e-6, 0.007, 1, 1, 1),
  PRICE("price", Unit.PERCENT, 0.02, 0.1, 1.5, 2, 2),
  RATE("rate", Unit.FRACTION, 0, 8e-4, 0.08, 0.25, 1),
  INTEREST("rate", Unit.FRACTION, 0, 8e-4, 0.4, 0.6, 1),
  DISCOUNT_FACTOR("discountFactor", Unit.FRACTION, 0, 0.05, 1.5, 3, 3),
  RECOVERY("recovery", Unit.FRACTION, 0, 0.02, 1, 1, 1),

  /** A loss given default. No pool's is 1% or less. */
  LOSS("recovery", Unit.FRACTION, 0.0101, 0.02, 1, 1, 1),
  PROBABILITY("probability", Unit.FRACTION, 0, 0, 0.5, 1, 1),
  HAZARD("hazard", Unit.FRACTION, 0, 0, 0.25, 2, 100),
  CORRELATION("correlation", Unit.FRACTION, 0, 0.01, 1, 1, 1 + 1e-6),
  STRIKE("strike", Unit.FRACTION, 0, 0.005, 1, 1, 1),

  /**
   * A scenario's moves: of a spread or a rate, of a spread in proportion, and of a recovery or a
   * correlation.
   */
  SHIFT("shift", Unit.BP, 0, 0.6e-4, 1, 10, 10),
  SCALING("scaling", Unit.PERCENT, 0, 0.009, 9, 1000, 1000),
  POINTS("points", Unit.FRACTION, 0, 0, 0.5, 1, 1);

  /** How the option {@code units} names every column of it. */
  final String word;

  /** That of a bare number, and of the numbers that are read. */
  final Unit unit;

  /**
   * A column beyond the believable sizes is not in its unit, and one beyond the usual sizes may not
   * be.
   */
  private final double leastBelievable;

  private final double leastUsual;
  private final double mostUsual;
  private final double mostBelievable;

  /** No one number is larger. */
  final double greatest;

  Quantity(
      String word,
      Unit unit,
      double leastBelievable,
      double leastUsual,
      double mostUsual,
      double mostBelievable,
      double greatest) {
    this.word = word;
    this.unit = unit;
    this.leastBelievable = leastBelievable;
    this.leastUsual = leastUsual;
    this.mostUsual = mostUsual;
    this.mostBelievable = mostBelievable;
    this.greatest = greatest;
  }

  boolean isOfLoans() {
    return this == PROBABILITY || this == INTEREST || this == RECOVERY || this == LOSS;
  }

  boolean isBelievable(double size) {
    return size >= leastBelievable && size <= mostBelievable * (1 + 1e-6);
  }

  boolean isUsual(double size) {
    return size >= leastUsual && size <= mostUsual * (1 + 1e-6);
  }
}
