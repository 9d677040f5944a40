package dev.cdo2.internal.model;

/**
 * Takes the derivatives of a sum of money in the laws on which a {@link PoolTransform} rests. An
 * engine under a transform adds to a {@link Gradient} only what moves with its strikes held, and
 * tells the rest here.
 */
public interface LawSlopes {
  /**
   * Takes the slope in a strike that {@link PoolTransform#strikePassed} gave for some width, and
   * returns the slope in the chance that was asked for.
   */
  double addStrike(int pool, int date, double strike, double width, double slope);

  /** Takes the slope in a {@link PoolTransform#call}. */
  void addCall(int pool, int date, double strike, double slope);

  /**
   * Adds what the laws' moves are worth, once a date's slopes are all in, and forgets those. False
   * if some call has no slope.
   */
  boolean moveTo(int date, Gradient out);
}
